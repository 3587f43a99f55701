// The protocol's requests about threads, frames, variables and memory.
import type { DebugProtocol as Protocol } from '@vscode/debugprotocol';
import type { Shown } from '../runtime/debug/inspection/inspector';
import { Refusal } from '../runtime/debug/refusal';
import { addressText } from '../runtime/debug/values/value';
import { latin1Bytes, latin1Text } from '../runtime/base/bytes';
import type { Client } from './client';
import type { Ask } from './program-link';

export type Handlers = Record<string, (args: never) => unknown>;

function valueOf({ text, type, reference, elements, address, readOnly }: Shown): Omit<Protocol.Variable, 'name'> {
  return {
    value: text,
    type,
    variablesReference: reference,
    indexedVariables: elements,
    memoryReference: address === undefined ? undefined : addressText(address),
    presentationHint: readOnly ? { attributes: ['readOnly'] } : undefined,
  };
}

function addressOf({ memoryReference, offset = 0 }: { memoryReference: string; offset?: number }): number {
  const address = Number(memoryReference) + offset;
  if (!Number.isInteger(address)) throw new Refusal(`${memoryReference} is not an address.`);
  return address;
}

export function inspectionHandlers(client: Client, ask: Ask, takesAsInput: (line: string) => boolean): Handlers {
  return {
    async stackTrace({ threadId, startFrame = 0, levels }: Protocol.StackTraceArguments) {
      const frames = await ask('stack', threadId);
      const stackFrames = frames
        .slice(startFrame, levels ? startFrame + levels : undefined)
        .map(({ id, name, location }): Protocol.StackFrame => ({ id, name, ...client.locate(location) }));
      return { stackFrames, totalFrames: frames.length };
    },

    async scopes({ frameId }: Protocol.ScopesArguments) {
      const scopes = (await ask('scopes', frameId)).map(({ name, reference }): Protocol.Scope => {
        const presentationHint = name === 'Private' || name === 'Locals' ? 'locals' : undefined;
        return { name, variablesReference: reference, expensive: false, presentationHint };
      });
      return { scopes };
    },

    async variables({ variablesReference, filter, start, count, format }: Protocol.VariablesArguments) {
      const rows = await ask('variables', variablesReference, { only: filter, start, count, hex: format?.hex });
      return {
        variables: rows.map((row) => ({ name: row.name, evaluateName: row.expression, ...valueOf(row) })),
      };
    },

    async evaluate({ expression, frameId, context, format }: Protocol.EvaluateArguments) {
      if (context === 'repl' && takesAsInput(expression)) return { result: '', variablesReference: 0 };
      const shown = await (context === 'repl'
        ? ask('execute', expression, frameId)
        : ask('evaluate', expression, frameId, format?.hex));
      const { value, ...details } = valueOf(shown);
      return { result: value, ...details };
    },

    async completions({ frameId, text, column }: Protocol.CompletionsArguments) {
      const afterMember = /(\.|->)\s*\w*$/.test(text.slice(0, column + client.columnShift - 1));
      return { targets: afterMember ? [] : (await ask('names', frameId)).map((label) => ({ label })) };
    },

    setVariable: ({ variablesReference, name, value }: Protocol.SetVariableArguments) =>
      ask('set', name, value, variablesReference).then(valueOf),

    setExpression: ({ expression, value, frameId }: Protocol.SetExpressionArguments) =>
      ask('set', expression, value, undefined, frameId).then(valueOf),

    async dataBreakpointInfo({ name, variablesReference, frameId }: Protocol.DataBreakpointInfoArguments) {
      try {
        const bytes = await ask('bytesOf', name, variablesReference, frameId);
        return { dataId: JSON.stringify(bytes), description: bytes.name, accessTypes: ['write', 'read', 'readWrite'] };
      } catch (error) {
        if (error instanceof Refusal) return { dataId: null, description: error.message };
        throw error;
      }
    },

    async readMemory(args: Protocol.ReadMemoryArguments) {
      const address = addressOf(args);
      const bytes = await ask('readMemory', address, args.count);
      const unreadableBytes = address < 0 ? Math.min(-address, args.count) : undefined;
      return {
        address: address < 0 ? String(address) : addressText(address),
        data: btoa(latin1Text(bytes)),
        unreadableBytes,
      };
    },

    async writeMemory(args: Protocol.WriteMemoryArguments) {
      const bytes = latin1Bytes(atob(args.data));
      await ask('writeMemory', addressOf(args), bytes);
      return { bytesWritten: bytes.length };
    },
  };
}
