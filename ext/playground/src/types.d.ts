// What passes between the page and its workers.

/** A stored number, and its text for display, which may be cut short. */
export interface Stored {
  text: string;
  bytes: Uint8Array;
}

export type Cell = Stored | { text: string; kind: 'null' | 'number' | 'text' | 'blob' };

export interface Page {
  rows: Cell[][];
  hasMore: boolean;
}

export interface Outcome {
  /** Only the last statement's result can give further pages. */
  results: (Page & { columns: string[]; isOpen: boolean })[];
  findings: string[];
  error?: string;
  /** The whole file, if the run has changed it. */
  file?: Uint8Array<ArrayBuffer>;
}

export interface Tree extends Stored {
  children?: Tree[];
  /** The label of the edge that leads here. */
  edge?: string;
  kind?: 'folded' | 'aside' | 'chosen';
}

export interface Field {
  /** In hexadecimal or in binary. */
  digits: string;
  meaning: string;
}

/** A view of a number: what to say of it, and what to draw. */
export interface View {
  note: string;
  tree?: Tree;
  fields?: Field[];
}

export interface Facts extends Stored {
  paper: View;
  stored: View;
  path: View;
}
