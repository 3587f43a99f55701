import type { HostPath } from '../../base/guest-paths';
import { namesIn } from '../../platform/host-files';
import type { Platform } from '../../platform/platform';

const SOURCE = /\.(c|cc|cp|cpp|cxx|c\+\+)$/i;

function matchesBelow(platform: Platform, place: HostPath, parts: readonly string[]): HostPath[] {
  const { files, paths } = platform;
  const [part, ...rest] = parts;
  if (part === undefined) return SOURCE.test(place) && files.find(place)?.type === 'file' ? [place] : [];
  if (files.find(paths.join(place, part))) return matchesBelow(platform, paths.join(place, part), rest);
  const escaped = (sign: string): string =>
    ({ '*': '.*', '?': '.' })[sign] ?? `\\u{${sign.codePointAt(0)!.toString(16)}}`;
  // Hidden entries are left out, as a shell leaves them out.
  const named = new RegExp(`^(?!\\.)${part.replace(/\W/gu, escaped)}$`, 'u');
  const found = namesIn(platform, place).flatMap((name) => (named.test(name) ? paths.join(place, name) : []));
  if (part !== '**') return found.flatMap((inner) => matchesBelow(platform, inner, rest));
  const folders = found.filter((inner) => files.status(inner, false).type === 'directory');
  const here = matchesBelow(platform, place, rest.length > 0 ? rest : ['*']);
  return [...here, ...folders.flatMap((inner) => matchesBelow(platform, inner, parts))];
}

/**
 * The sources that an absolute path names. In a pattern, `*` and `?` match within a name and `**` any folders. No
 * other sign is special, since the path of the user's own folder may hold any.
 */
export function sourcesNamedBy(platform: Platform, place: HostPath): HostPath[] {
  if (!/[*?]/.test(place) || platform.files.find(place)) return [place];
  const { root } = platform.paths.parse(place);
  return matchesBelow(platform, root, place.slice(root.length).split(platform.paths.sep));
}
