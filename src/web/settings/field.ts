/** One control of a form. Its key is the library's option, and in kebab case the command's flag. */
export interface Field {
  key: string;
  label: string;
  /** One line that explains it. */
  help?: string;
  /** A `json` field takes a number, a list or a word, as --set does. */
  kind: 'number' | 'text' | 'toggle' | 'json';
  /** Values with their labels. With these, the control is a list to choose from. */
  choices?: [value: string, label: string][];
  /** What the page starts with. Empty leaves the choice to the library, whose default `placeholder` then shows. */
  initial?: string;
  placeholder?: string;
}

/** A view's settings by key, as they were typed. A toggle is `on` or `off`. */
export type Values = Record<string, string>;

export const plainChoices = (values: unknown[]): [string, string][] => values.map((value) => [`${value}`, `${value}`]);

export const initialValues = (fields: Field[]): Values =>
  Object.fromEntries(fields.map(({ key, initial = '' }) => [key, initial]));
