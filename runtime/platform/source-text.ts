import { latin1Text } from '../base/bytes';
import type { HostPath } from '../base/guest-paths';
import { attempt } from './file-system';
import type { Platform } from './platform';

// Node 20 decodes "windows-1252" as Latin-1, which differs in this range.
const WINDOWS_1252_FROM_0X80 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a byte-order mark: source starts with an ASCII character, whose other byte is zero.
  if (bytes.length % 2 !== 0 || (bytes[0] === 0) === (bytes[1] === 0)) return undefined;
  return bytes[0] === 0 ? 'utf-16be' : 'utf-16le';
}

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark, and anything else as Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const order = utf16Order(bytes);
  if (order) return new TextDecoder(order).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return latin1Text(bytes)
      .replace(/^\xef\xbb\xbf/, '')
      .replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252_FROM_0X80[character.charCodeAt(0) - 0x80]);
  }
}

/** A text file of the user's, however it was saved, with each line ended by `\n`. */
export function readText({ files }: Platform, file: HostPath): string {
  return decodeText(files.read(file)).replace(/\r\n?/g, '\n');
}

/** A file has none where it cannot be read: `#line` can name any. */
export function linesOfFile(platform: Platform, file: HostPath): string[] {
  return attempt(() => readText(platform, file).split('\n')) ?? [];
}
