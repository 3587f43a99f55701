// What can be told about a source before Clang reads it. A wrong guess here costs time, never the result.
import { type GuestPath, joinGuestPath } from '../../base/guest-paths';
import type { UserFiles } from './user-files';

const INCLUDE = /^[ \t]*#[ \t]*include[ \t]*([<"])([^>"\n]+)[>"]/gm;
const SYCL_HEADER = /^(sycl|SYCL|CL)\/sycl\.hpp$/;
const COMMENTS_AND_STRINGS = /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"/g;
const CPP20_SYNTAX = /\b(concept\s+\w+\s*=|requires\s*[\w({]|consteval\s|constinit\s|co_await|co_yield|co_return)|<=>/;
const CPP20_HEADERS = /#\s*include\s*<(bit|compare|concepts|coroutine|format|numbers|ranges|source_location|span)>/;

export interface SourceSurvey {
  /** It includes SYCL, itself or through the user's headers. */
  readonly usesSycl: boolean;
  /** The bytes in it and in those headers. */
  readonly size: number;
}

/** Follows every `#include`, whatever condition it is under. */
export function surveySource(source: GuestPath, includeFolders: readonly GuestPath[], files: UserFiles): SourceSurvey {
  const survey = { usesSycl: false, size: 0 };
  const reached = new Set([source]);
  for (const file of reached) {
    const entry = files.at(file);
    if (entry.type !== 'file') continue;
    survey.size += entry.bytes.length;
    for (const [, delimiter, name] of entry.text.matchAll(INCLUDE)) {
      const folders = delimiter === '"' ? [joinGuestPath(file, '..'), ...includeFolders] : includeFolders;
      const header = folders.map((folder) => joinGuestPath(folder, name)).find((at) => files.at(at).type === 'file');
      if (SYCL_HEADER.test(name)) survey.usesSycl = true;
      else if (header) reached.add(header);
    }
  }
  return survey;
}

export function looksLikeCpp20(text: string): boolean {
  const code = text.replace(COMMENTS_AND_STRINGS, ' ');
  return CPP20_SYNTAX.test(code) || CPP20_HEADERS.test(code);
}

/** Whether a folder such as `/usr/include` holds another C library or SYCL, which must not hide ours. */
export function isSystemFolder(folder: GuestPath, files: UserFiles): boolean {
  const holds = (name: string): boolean => files.at(`${folder}/${name}`).type === 'file';
  return (holds('stdio.h') && holds('stdlib.h')) || holds('sycl/sycl.hpp') || holds('CL/sycl.hpp');
}
