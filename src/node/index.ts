export type { CheckCause, CheckResult } from "../classpath/check/check-blob.js";
export type { Classpath } from "../classpath/classpath.js";
export type { MigrateOptions } from "../classpath/migrate/migrate.js";
export type { ClasspathOptions } from "./class-files.js";
export { FileSink, type FileSinkOptions, FileSource, type FileSourceOptions } from "./files.js";
export { readClasspath } from "./read-classpath.js";
