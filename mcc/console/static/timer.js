// A worker, because a hidden tab's own timers may run only once a minute.

addEventListener("message", ({ data: milliseconds, ports: [reply] }) => {
  setTimeout(() => reply.postMessage(null), milliseconds);
});
