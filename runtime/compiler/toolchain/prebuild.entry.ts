// Part of the build: makes the standard library, and compiles our headers and libraries into the cache that ships.
import { writeWhole } from '../../platform/host-files';
import { nodePlatform as platform } from '../../platform/node/node-platform';
import { BuildCache, type CacheEntry, prebuiltFolder } from './cache';
import { packed } from './file-pack';
import { bytesOf } from './file-part';
import { Libraries } from './libraries';
import { standardLibraryFile } from './library-files';
import { LlvmTools } from './llvm-tools';
import { buildStandardLibrary } from './standard-library';

const beginStep = (message: string): void => console.error(`${message}…`);

const library = buildStandardLibrary(platform, new BuildCache(platform, platform.cacheFolder(), () => {}), beginStep);
writeWhole(platform, standardLibraryFile(platform), packed(platform, library));

const used = new Map<string, { kind: string; bytes: Uint8Array }>();

class RecordingCache extends BuildCache {
  override obtain(kind: string, key: string, make: () => Uint8Array): CacheEntry {
    const entry = super.obtain(kind, key, make);
    used.set(key, { kind, bytes: bytesOf(entry.contents) });
    return entry;
  }
}

new Libraries({
  platform,
  tools: new LlvmTools(platform),
  cache: new RecordingCache(platform, platform.cacheFolder(), () => {}),
  beginStep,
}).prepareAll();

platform.files.removeAll(prebuiltFolder(platform));
const prebuilt = new BuildCache(platform, prebuiltFolder(platform), (message) => {
  throw new Error(message);
});
for (const [key, { kind, bytes }] of used) prebuilt.write(kind, key, bytes);
