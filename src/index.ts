export { edit, serializeLike } from "./edit/edit.js";
export { parse, toValue } from "./edit/parse.js";
export { asList, asMap, asSet, type ListView, type MapView, type SetView } from "./edit/views/collection-views.js";
export type { InputForm } from "./input/encodings/encoding.js";
export { type FindStreamsOptions, type FoundStream, findStreams } from "./input/find-streams.js";
export type { DocumentFormat } from "./input/formats/names.js";
export { type ReplaceStreamsOptions, replaceStreams } from "./input/replace-streams.js";
export { type UnwrapOptions, type Unwrapped, unwrap } from "./input/unwrap.js";
export type { SizeAdvice, SizeReport } from "./inspect/size/report-types.js";
export { type SizeOptions, sizeReport } from "./inspect/size/size-report.js";
export type { Bytes, LongLike } from "./io/arguments.js";
export { bigIntFromByteArray, bigIntToByteArray } from "./io/big-integer.js";
export { type BitOrder, BitSet, NegativeArraySizeException } from "./io/bits/bit-set.js";
export { BitReader, BitWriter } from "./io/bits/bit-streams.js";
export {
  BufferOverflowException,
  BufferUnderflowException,
  InvalidMarkException,
  ReadOnlyBufferException,
} from "./io/buffer/buffer.js";
export {
  ByteBuffer,
  ByteOrder,
  type CharBuffer,
  type DoubleBuffer,
  type FloatBuffer,
  type IntBuffer,
  type LongBuffer,
  type ShortBuffer,
} from "./io/buffer/byte-buffer.js";
export { AsyncDataInputStream } from "./io/data/async-data-input.js";
export type { AsyncByteSource, AsyncOptions } from "./io/data/chunk-feed.js";
export type { DataInput } from "./io/data/data-input.js";
export { DataInputStream } from "./io/data/data-input-stream.js";
export type { DataOutput } from "./io/data/data-output.js";
export { DataOutputStream } from "./io/data/data-output-stream.js";
export type { ByteSink, ByteSource, DataStreamOptions } from "./io/data/sources.js";
export { StreamSink } from "./io/data/stream-sink.js";
export {
  ArithmeticException,
  EOFException,
  IllegalArgumentException,
  IndexOutOfBoundsException,
  IOException,
  JavaserError,
  UnsupportedOperationException,
  UTFDataFormatException,
} from "./io/errors.js";
export { decodeModifiedUtf8, encodeModifiedUtf8, modifiedUtf8Length } from "./io/modified-utf8.js";
export { type ToJsonOptions, toJson } from "./json/to-json.js";
export {
  InvalidClassException,
  LimitExceededError,
  NotSerializableException,
  OptionalDataException,
  StreamCorruptedException,
  WriteAbortedException,
} from "./protocol/errors.js";
export type { ParsedStream } from "./protocol/graph/graph.js";
export type { GraphNode, NodeValue } from "./protocol/graph/node.js";
export type { Limits } from "./protocol/limits.js";
export type { ClassFilter } from "./protocol/read/filter.js";
export type { StreamOptions, StreamWarning } from "./protocol/read/options.js";
export { encode } from "./protocol/write/encode.js";
export { BlockData } from "./values/block-data.js";
export { classNameOf } from "./values/class-name.js";
export { listOf, mapOf, setOf } from "./values/definitions/collection-types.js";
export { defineClass, defineEnum, typed } from "./values/definitions/define.js";
export type {
  CollectionType,
  Definition,
  FieldType,
  InputOf,
  ReadFields,
  ValueOf,
  WrittenFields,
} from "./values/definitions/definition-types.js";
export type { GetField, ObjectInput, ObjectOutput, PutField } from "./values/definitions/hooks.js";
export type { BigDecimal } from "./values/jdk/big-decimal.js";
export type {
  Duration,
  GregorianCalendar,
  Instant,
  LocalDate,
  LocalDateTime,
  LocalTime,
  MonthDay,
  OffsetDateTime,
  OffsetTime,
  Period,
  TimeZone,
  Year,
  YearMonth,
  ZonedDateTime,
  ZoneId,
  ZoneOffset,
} from "./values/jdk/time-values.js";
export { AsyncObjectInputStream } from "./values/read/async-object-input-stream.js";
export { deserialize } from "./values/read/deserialize.js";
export { select } from "./values/read/lazy/select.js";
export { deserializeAll, ObjectInputStream } from "./values/read/object-input-stream.js";
export type { ReadOptions } from "./values/read/value-builder.js";
export type { Typed } from "./values/typed.js";
export { type ObjectOutputOptions, ObjectOutputStream } from "./values/write/object-output-stream.js";
export { serialize, serializedSize } from "./values/write/serialize.js";
export type { WriteOptions } from "./values/write/value-writer.js";
