// What the modules of static/actions/ pass to each other.

declare namespace Actions {
  /** A command's fields, as they are sent. */
  type Body = Record<string, unknown>;

  /** A command may serve several tasks. */
  interface Listed {
    command: string;
    title: string;
    variant?: string;
    /** Fields to hide. */
    omit?: string[];
    /** Optional fields to require. */
    need?: string[];
    labels?: Record<string, string>;
    hints?: Record<string, string>;
    /** Which destinations to offer. */
    to?: "mccs" | "spocs";
    /** Which templates to offer. */
    sit?: number;
    /** A warning for the preview. */
    caution?: (body: Body) => string;
  }

  type Task = Listed &
    Required<Pick<Listed, "omit" | "need" | "labels" | "hints">> & {
      group: string;
      description: string;
      schema: Api.JsonSchema;
    };

  type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

  interface Field {
    name: string;
    label: string;
    node: HTMLElement;
    input: Control;
    read(): unknown;
  }

  type Template = typeof import("../../../mcc/console/static/actions/templates.json")[number];
}
