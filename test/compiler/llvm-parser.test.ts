import assert from 'node:assert/strict';
import { parseModule } from '../../runtime/compiler/llvm/module';
import { statementsOf } from '../../runtime/compiler/llvm/statements';
import { IrSyntaxError } from '../../runtime/compiler/llvm/tokens';
import { Random } from '../support/random';

const IR = `%"struct.a b" = type { i8, i64, [3 x i16] }
%packed = type <{ i8, i32 }>

@text = private unnamed_addr constant [4 x i8] c"a\\22\\\\\\00", align 1
@table = constant { ptr, float } { ptr getelementptr inbounds (i8, ptr @text, i32 1), float 0x3FF8000000000000 }
@other = alias i32 (i32), ptr @count

define hidden noundef i32 @count(i32 noundef %n, ptr noundef byval(%packed) align 1 %p) #0 !dbg !2 {
entry:
  %slot = alloca %"struct.a b", align 8
    #dbg_declare(ptr %slot, !3, !DIExpression(), !5)
  store i32 %n, ptr %slot, align 4, !dbg !5
  switch i32 %n, label %loop [
    i32 1, label %done
  ], !dbg !6

loop:                                             ; preds = %entry, %loop
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  %next = add nsw i32 %i, -1, !dbg !5
  %got = invoke i32 (ptr, ...) @printf(ptr noundef nonnull align 1 dereferenceable(4) @text, double 1.500000e+00)
          to label %done unwind label %loop, !dbg !6

done:
  ret i32 0, !dbg !6
}

declare i32 @printf(ptr noundef, ...)

!1 = !DIFile(filename: "caf\\C3\\A9.cpp", directory: "/course")
!2 = distinct !DISubprogram(name: "count", scope: !1, file: !1, line: 1, flags: DIFlagPrototyped | DIFlagAllCallsDescribed)
!3 = !DILocalVariable(name: "slot", scope: !2, file: !1, line: 2, type: !7)
!4 = !DIBasicType(name: "int", size: 32, encoding: DW_ATE_signed)
!5 = !DILocation(line: 2, column: 7, scope: !2)
!6 = !DILocation(line: 3, column: 3, scope: !2)
!7 = !DICompositeType(tag: DW_TAG_array_type, baseType: !4, size: 192, elements: !8)
!8 = !{!9, !10}
!9 = !DISubrange(count: 2)
!10 = !DISubrange(count: 3)
`;

/** Parsing is lazy, so this asks for everything. */
function readAll(text) {
  const module = parseModule(text);
  for (const name of module.globalLines.keys()) module.global(name);
  for (const definition of module.functions.values()) {
    assert.ok(Array.isArray(definition.parameters));
    for (const instruction of definition.blocks.flatMap((block) => block.instructions)) {
      module.debugInfo.userLocation(instruction.location);
      if (instruction.kind === 'declare') assert.notEqual(module.debugInfo.variable(instruction.variable)?.type, null);
    }
  }
}

describe('the LLVM IR parser', () => {
  const module = parseModule(IR);
  const count = module.functions.get('@count');

  it('lays out types as wasm64 does', () => {
    const layout = (name) => [
      module.namedType(name).size,
      ...module.namedType(name).fields.map(({ offset }) => offset),
    ];
    assert.deepEqual(layout('%"struct.a b"'), [24, 0, 8, 16]);
    assert.deepEqual(layout('%packed'), [5, 0, 1]);
    assert.equal(count.parameters[1].byValue.size, 5);
  });

  it('reads constants and aliases', () => {
    assert.deepEqual([...module.global('@text').initializer.bytes], [0x61, 0x22, 0x5c, 0]);
    const [pointer, number] = module.global('@table').initializer.elements;
    assert.deepEqual([pointer.base.text, pointer.indices[0].value, number.value], ['@text', 1n, 1.5]);
    assert.equal(module.aliases.get('@other'), '@count');
  });

  it('joins instructions that span lines', () => {
    const exits = count.blocks.map(({ label, instructions }) => [label, instructions.at(-1).targets]);
    assert.deepEqual(exits, [
      ['%entry', ['%loop', '%done']],
      ['%loop', ['%done', '%loop']],
      ['%done', undefined],
    ]);
  });

  it('finds variables, and tells the first statement of a line from its continuations', () => {
    assert.equal(module.debugInfo.variable(3).type.name, 'int[2][3]');
    const statements = [...statementsOf(count).values()];
    assert.equal(statements[0].file, '/course/café.cpp');
    assert.deepEqual(
      statements.map(({ line, first }) => `${line}${first ? '' : '+'}`),
      ['2', '3', '2+', '3+', '3+'],
    );
  });

  it('answers damaged text with a syntax error, never with a crash or a hang', () => {
    const random = new Random(1);
    const pieces = IR.split(/(?=[\s,()])/);
    let refused = 0;
    for (let round = 0; round < 3000; round++) {
      const damaged = [...pieces];
      damaged.splice(random.below(pieces.length), random.below(3), ...[random.pick(pieces)].slice(random.below(2)));
      try {
        readAll(damaged.join(''));
      } catch (error) {
        assert.ok(error instanceof IrSyntaxError, `round ${round}: ${error.stack}`);
        refused++;
      }
    }
    assert.ok(refused > 500, `only ${refused} were refused`);
  });
});
