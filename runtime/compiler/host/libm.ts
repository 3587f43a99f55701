const FUNCTIONS = `acos acosh asin asinh atan atan2 atanh cbrt ceil copysign cos cosh erf erfc exp exp10 exp2 expm1 fabs
  fdim floor fma fmax fmin fmod hypot ilogb j0 j1 jn ldexp lgamma log log10 log1p log2 logb lrint lround nearbyint
  nextafter pow remainder rint round scalbln scalbn sin sinh sqrt tan tanh tgamma trunc y0 y1 yn`;

/** The functions of `<math.h>` that take and return only numbers, for `double` and for `float`. */
export const LIBM_NAMES: readonly string[] = FUNCTIONS.split(/\s+/).flatMap((name) => [name, `${name}f`]);
