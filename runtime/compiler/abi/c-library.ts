// Programs are 64-bit, and the C library is compiled for 32 bits. So a program's C names live apart from the library's,
// and it reaches only what is listed here or written in `cpp/support/bridge/`. Clang checks each name against its list.

const names = (text: string): string[] => text.trim().split(/\s+/);
const withSuffixes = (text: string, ...suffixes: string[]): string[] =>
  names(text).flatMap((name) => suffixes.map((suffix) => name + suffix));

const MATH = `acos acosh asin asinh atan atan2 atanh cbrt ceil copysign cos cosh erf erfc exp exp10 exp2 expm1 fabs fdim
  floor fma fmax fmin fmod frexp hypot ilogb ldexp lgamma llrint llround log log10 log1p log2 logb modf nan nearbyint
  nextafter nexttoward pow pow10 remainder remquo rint round scalbn sin sincos sinh sqrt tan tanh tgamma trunc
  cabs cacos cacosh carg casin casinh catan catanh ccos ccosh cexp cimag clog conj cpow cproj creal csin csinh csqrt ctan
  ctanh`;
const CLASSES = 'alnum alpha blank cntrl digit graph lower print punct space upper xdigit';

/** Functions whose types mean the same in both. */
export const UNCHANGED_FUNCTIONS: readonly string[] = [
  ...withSuffixes(MATH, '', 'f', 'l'),
  ...withSuffixes('j0 j1 jn y0 y1 yn drem finite scalb significand', '', 'f'),
  ...withSuffixes(CLASSES.replace(/\w+/g, 'is$& isw$&'), '', '_l'),
  ...withSuffixes('tolower toupper towlower towupper strcasecmp strcoll strerror wcscasecmp wcscoll', '', '_l'),
  ...withSuffixes('nl_langinfo towctrans wctrans', '', '_l'),
  ...withSuffixes('clearerr feof ferror fflush fgetc fgets fgetwc fgetws fileno fputc fputs fputwc', '', '_unlocked'),
  ...withSuffixes('fputws getc getchar getwc getwchar putc putchar putwc putwchar', '', '_unlocked'),
  ...withSuffixes('pthread_mutex', '_init', '_destroy', '_lock', '_trylock', '_timedlock', '_unlock'),
  ...withSuffixes('pthread_cond', '_init', '_destroy', '_signal', '_broadcast', '_wait', '_timedwait'),
  ...withSuffixes('pthread_rwlock', '_init', '_destroy', '_rdlock', '_wrlock', '_tryrdlock', '_trywrlock', '_unlock'),
  ...withSuffixes('pthread_spin', '_init', '_destroy', '_lock', '_trylock', '_unlock'),
  ...names(`lgamma_r lgammaf_r lgammal_r isascii toascii feclearexcept fegetround feraiseexcept fesetround fetestexcept
    abort abs llabs imaxabs div lldiv imaxdiv atof atoi atoll free exit _Exit _exit quick_exit atexit at_quick_exit system
    getenv putenv setenv unsetenv clearenv realpath rand rand_r srand srandom drand48 erand48 seed48 lcong48 arc4random
    arc4random_uniform ecvt fcvt gcvt ffs ffsll htonl htons ntohl ntohs __assert_fail raise signal strsignal
    basename dirname index rindex stpcpy strcasestr strcat strchr strchrnul strcmp strcpy strdup strpbrk strrchr strstr
    strtok strverscmp fnmatch btowc wctob wctomb mbsinit wcpcpy wcscat wcschr wcscmp wcscpy wcsdup wcspbrk wcsrchr wcsstr
    wcwidth setlocale newlocale duplocale freelocale uselocale iconv_open iconv_close
    fopen fdopen freopen fclose fseeko ftello fgetpos fsetpos rewind fwide puts ungetc ungetwc getw putw perror remove
    rename renameat setbuf setlinebuf access faccessat chdir chmod fchmod fchmodat close creat open openat fcntl ioctl
    fsync fdatasync truncate ftruncate isatty link linkat symlink symlinkat unlink unlinkat mkdir mkdirat rmdir lseek
    opendir fdopendir readdir rewinddir closedir dirfd utimensat futimens utimes
    time clock times difftime gettimeofday getrusage asctime asctime_r ctime ctime_r sleep usleep sched_yield
    getpid getpagesize get_nprocs get_nprocs_conf uname pthread_once pthread_key_create pthread_key_delete
    pthread_getspecific pthread_setspecific pthread_mutexattr_init pthread_mutexattr_destroy
    pthread_mutexattr_settype pthread_attr_init pthread_attr_destroy pthread_attr_setdetachstate`),
];

/** Functions that differ only by a `size_t`, a `long` result, or what they write through a pointer. */
export const CARRIED_FUNCTIONS: readonly string[] = [
  ...withSuffixes('strtod strtof strtold strftime strxfrm strncasecmp wcsftime wcsxfrm wcsncasecmp', '', '_l'),
  ...withSuffixes('wctype iswctype', '', '_l'),
  ...withSuffixes('fread fwrite', '', '_unlocked'),
  ...names(`malloc calloc realloc reallocarray aligned_alloc posix_memalign malloc_usable_size mmap munmap
    qsort bsearch random lrand48 mrand48 nrand48 jrand48 arc4random_buf getentropy
    strtoll strtoull strtoimax strtoumax wcstod wcstof wcstold wcstoll wcstoull wcstoimax wcstoumax
    bcmp bcopy bzero explicit_bzero memccpy memchr memcmp memcpy memmem memmove mempcpy memrchr memset stpncpy strcspn
    strerror_r strlcat strlcpy strlen strncat strncmp strncpy strndup strnlen strsep strspn strtok_r
    wcpncpy wcscspn wcslen wcsncat wcsncmp wcsncpy wcsnlen wcsspn wcstok wcswidth wmemchr wmemcmp wmemcpy wmemmove wmemset
    __ctype_get_mb_cur_max mblen mbrlen mbtowc mbrtowc mbstowcs mbsrtowcs mbsnrtowcs wcrtomb wcstombs wcsrtombs wcsnrtombs
    c16rtomb c32rtomb mbrtoc16 mbrtoc32 iconv getline getdelim fmemopen open_memstream setvbuf setbuffer
    read write pread pwrite getcwd readlink readlinkat stat lstat fstat fstatat telldir sysconf pathconf fpathconf
    gethostname clock_gettime clock_getres clock_nanosleep nanosleep timespec_get gmtime_r localtime_r mktime timegm
    strptime pthread_self pthread_join pthread_detach pthread_attr_setstacksize`),
];

/** The library's variables and the compiler's own calls that mean the same in both, and the names of our runtime. */
const SHARED =
  /^(errno|signgam|opt(ind|err|opt|reset)|_CLOCK_\w+|__SIG_\w+|main|__main_void|__dso_handle|__THREW__|__(mul|div).c3|pthread_create)$|^(_Z|llvm\.|__cxa_|__gxx_|__scope_)/;
const unchanged = new Set(UNCHANGED_FUNCTIONS);

export const PROGRAM_PREFIX = 'lp64.';

/** The symbol under which a name of the program's is linked. */
export function linkedName(name: string): string {
  return unchanged.has(name) || SHARED.test(name) ? name : PROGRAM_PREFIX + name;
}
