/** Integers have no sign: operators do. A `ptr` is a 32-bit byte address. */
export type ValueType = 'i1' | 'i8' | 'i16' | 'i32' | 'i64' | 'f32' | 'f64' | 'ptr';

/** An `i64` is a signed bigint. An `i32` or `ptr` is a signed 32-bit number; narrower integers are zero-extended. */
export type Scalar = number | bigint;
