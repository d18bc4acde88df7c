export const FORMAT_NAMES = [
  "csv",
  "json",
  "xml",
  "properties",
  "postgres",
  "postgres-copy",
  "mysql",
  "mysql-outfile",
  "sql",
  "redis",
  "resp",
  "text",
] as const;

/** A kind of document. */
export type DocumentFormat = (typeof FORMAT_NAMES)[number];
