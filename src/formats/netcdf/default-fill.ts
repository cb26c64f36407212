import { type DataType, typeName } from "../../model/data-type.ts";

const DEFAULT_FILLS: Record<string, number | bigint> = {
  int8: -127,
  uint8: 255,
  int16: -32767,
  uint16: 65535,
  int32: -2147483647,
  uint32: 4294967295,
  int64: -9223372036854775806n,
  uint64: 18446744073709551614n,
  float32: 15 * 2 ** 119,
  float64: 15 * 2 ** 119,
};

/** What NetCDF leaves in unwritten elements of a variable that has no `_FillValue`. */
export function defaultFill(type: DataType): number | bigint | undefined {
  return DEFAULT_FILLS[typeName(type)];
}

/** The default fill where it means "missing". In a byte it does not: all 256 values may be data. */
export function missingByDefault(type: DataType): number | bigint | undefined {
  return type.class === "integer" && type.bytes === 1 ? undefined : defaultFill(type);
}
