/** The type codes of the grammar: the specification's `TC_` constants. */
export enum Code {
  Null = 0x70,
  Reference = 0x71,
  ClassDesc = 0x72,
  Object = 0x73,
  String = 0x74,
  Array = 0x75,
  Class = 0x76,
  BlockData = 0x77,
  EndBlockData = 0x78,
  Reset = 0x79,
  BlockDataLong = 0x7a,
  Exception = 0x7b,
  LongString = 0x7c,
  ProxyClassDesc = 0x7d,
  Enum = 0x7e,
}

/** The flags of a class descriptor: the specification's `SC_` constants. */
export enum Flag {
  WriteMethod = 0x01,
  Serializable = 0x02,
  Externalizable = 0x04,
  BlockData = 0x08,
  Enum = 0x10,
}

export enum Wire {
  /** The magic number and the version. */
  Header = 0xaced0005,
  FirstHandle = 0x7e0000,
  /** The size of the JDK's block data buffer. */
  MaxBlock = 1024,
  MaxShortBlock = 0xff,
}

/** Whether a byte can start an item of custom data, or end the data. */
export function startsItem(byte: number): boolean {
  return byte >= Code.Null && byte <= Code.Enum && byte !== Code.Reset;
}

export function isBlockCode(byte: number): boolean {
  return byte === Code.BlockData || byte === Code.BlockDataLong;
}

/** What tools add after a stream: zeros up to a block size, or a newline. */
export function isPadding(byte: number): boolean {
  return byte === 0 || byte === 0x0a || byte === 0x0d;
}

export function hexOf(value: number, digits = 2): string {
  return value.toString(16).toUpperCase().padStart(digits, "0");
}
