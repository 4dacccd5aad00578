// The distress tone. A browser keeps a page silent until someone has clicked or typed on it.

const audio = new AudioContext();

for (const gesture of ["pointerdown", "keydown"]) addEventListener(gesture, () => audio.resume());

export function canSound() {
  return audio.state === "running";
}

export function sound() {
  if (!canSound()) return;
  const tone = new OscillatorNode(audio, { type: "triangle" });
  tone.connect(new GainNode(audio, { gain: 0.4 })).connect(audio.destination);
  [880, 660, 880, 660].forEach((hertz, step) => {
    tone.frequency.setValueAtTime(hertz, audio.currentTime + step * 0.18);
  });
  tone.start();
  tone.stop(audio.currentTime + 0.72);
}

export async function testSound() {
  await audio.resume();
  sound();
}
