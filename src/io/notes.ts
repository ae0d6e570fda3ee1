/** Something that the user should hear of, though the work goes on: what was assumed, or what was wrong. */
export interface Note {
  level: "NOTE" | "WARN";
  text: string;
}

export type Noter = (note: Note) => void;
