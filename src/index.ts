export { type InputForm, type UnwrapOptions, type Unwrapped, unwrap } from "./input/unwrap.js";
export type { SizeAdvice } from "./inspect/size-advice.js";
export { type SizeOptions, type SizeReport, sizeReport } from "./inspect/size-report.js";
export type { Bytes, LongLike } from "./io/arguments.js";
export { AsyncDataInputStream } from "./io/async-data-input.js";
export { bigIntFromByteArray, bigIntToByteArray } from "./io/big-integer.js";
export { type BitOrder, BitSet, NegativeArraySizeException } from "./io/bit-set.js";
export { BitReader, BitWriter } from "./io/bit-streams.js";
export {
  BufferOverflowException,
  BufferUnderflowException,
  InvalidMarkException,
  ReadOnlyBufferException,
} from "./io/buffer.js";
export {
  ByteBuffer,
  ByteOrder,
  type CharBuffer,
  type DoubleBuffer,
  type FloatBuffer,
  type IntBuffer,
  type LongBuffer,
  type ShortBuffer,
} from "./io/byte-buffer.js";
export type { AsyncByteSource, AsyncOptions } from "./io/chunk-feed.js";
export type { DataInput } from "./io/data-input.js";
export { DataInputStream } from "./io/data-input-stream.js";
export type { DataOutput } from "./io/data-output.js";
export { DataOutputStream } from "./io/data-output-stream.js";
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
export type { ByteSink, ByteSource, DataStreamOptions } from "./io/sources.js";
export { StreamSink } from "./io/stream-sink.js";
export { encode } from "./protocol/encode.js";
export {
  InvalidClassException,
  LimitExceededError,
  NotSerializableException,
  OptionalDataException,
  StreamCorruptedException,
  WriteAbortedException,
} from "./protocol/errors.js";
export type { ClassFilter } from "./protocol/filter.js";
export type { ParsedStream } from "./protocol/graph.js";
export type { Limits } from "./protocol/limits.js";
export type { GraphNode, NodeValue } from "./protocol/node.js";
export type { StreamOptions, StreamWarning } from "./protocol/options.js";
export { AsyncObjectInputStream } from "./values/async-object-input-stream.js";
export { BlockData } from "./values/block-data.js";
export { classNameOf, type Typed } from "./values/class-name.js";
export { defineClass, defineEnum, typed } from "./values/define.js";
export type { Definition, FieldType, InputOf, ReadFields, ValueOf, WrittenFields } from "./values/definition-types.js";
export { deserialize } from "./values/deserialize.js";
export { parse, toValue } from "./values/edit/parse.js";
export { asList, asMap, asSet, type ListView, type MapView, type SetView } from "./values/edit/views.js";
export type { GetField, ObjectInput, ObjectOutput, PutField } from "./values/hooks.js";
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
export { deserializeAll, ObjectInputStream } from "./values/object-input-stream.js";
export { type ObjectOutputOptions, ObjectOutputStream } from "./values/object-output-stream.js";
export { serialize, serializedSize } from "./values/serialize.js";
export type { ReadOptions } from "./values/value-builder.js";
export type { WriteOptions } from "./values/value-writer.js";
