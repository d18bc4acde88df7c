export { FileSink, type FileSinkOptions, FileSource, type FileSourceOptions } from "./files.js";
