// The C library's searches and comparisons, which the C++ library calls for `==` on arrays, `find` and `string_view`.
import { type LlvmModule, parseModule } from '../../llvm/module';

/** A loop over the first `%count` elements. `step` branches to `%next` to go on; `end` runs when none are left. */
function scan(signature: string, step: string, end: string, count = '%count'): string {
  return `define ${signature} {
entry:
  br label %test
test:
  %i = phi i64 [ 0, %entry ], [ %following, %next ]
  %more = icmp ne i64 %i, ${count}
  br i1 %more, label %step, label %end
step:${step}
next:
  %following = add i64 %i, 1
  br label %test
end:
  ret ${end}
}`;
}

const element = (name: string, type: string): string => `
  %${name}.at = getelementptr ${type}, ptr %${name}, i64 %i
  %${name}.value = load ${type}, ptr %${name}.at`;

const find = (type: string, wanted: string, result: string): string => `${element('left', type)}
  %hit = icmp eq ${type} %left.value, ${wanted}
  br i1 %hit, label %found, label %next
found:
  ret ${result}`;

const compare = (stopAtNul: boolean): string => `${element('left', 'i8')}${element('right', 'i8')}
  %a = zext i8 %left.value to i32
  %b = zext i8 %right.value to i32
  %difference = sub i32 %a, %b
  %differs = icmp ne i32 %difference, 0
  %ended = icmp eq i32 %a, ${stopAtNul ? 0 : -1}
  %stop = or i1 %differs, %ended
  br i1 %stop, label %found, label %next
found:
  ret i32 %difference`;

const TWO_RANGES = '(ptr %left, ptr %right, i64 %count)';
const ONE_RANGE = '(ptr %left, i32 %wanted, i64 %count)';

const TEXT = [
  scan(`i32 @memcmp${TWO_RANGES}`, compare(false), 'i32 0'),
  scan(`i32 @bcmp${TWO_RANGES}`, compare(false), 'i32 0'),
  scan(`i32 @strncmp${TWO_RANGES}`, compare(true), 'i32 0'),
  scan('i32 @strcmp(ptr %left, ptr %right)', compare(true), 'i32 0', '-1'),
  scan('i64 @strlen(ptr %left)', find('i8', '0', 'i64 %i'), 'i64 0', '-1'),
  scan(
    `ptr @memchr${ONE_RANGE}`,
    `\n  %byte = trunc i32 %wanted to i8${find('i8', '%byte', 'ptr %left.at')}`,
    'ptr null',
  ),
  scan(`ptr @wmemchr${ONE_RANGE}`, find('i32', '%wanted', 'ptr %left.at'), 'ptr null'),
].join('\n');

let parsed: LlvmModule | undefined;

export function stringLibrary(): LlvmModule {
  return (parsed ??= parseModule(TEXT));
}
