// Part of the build: compiles our headers and libraries into the cache that ships with the product.
import { rmSync } from 'node:fs';
import { BuildCache, type CacheEntry, defaultCacheFolder, prebuiltFolder } from './cache';
import { bytesOf } from './file-part';
import { Libraries } from './libraries';
import { LlvmTools } from './llvm-tools';

const used = new Map<string, { kind: string; bytes: Uint8Array }>();

class RecordingCache extends BuildCache {
  override obtain(kind: string, key: string, make: () => Uint8Array): CacheEntry {
    const entry = super.obtain(kind, key, make);
    used.set(key, { kind, bytes: bytesOf(entry.contents) });
    return entry;
  }
}

new Libraries({
  tools: new LlvmTools(),
  cache: new RecordingCache(defaultCacheFolder(), () => {}),
  beginStep: (message) => console.error(`${message}…`),
}).prepareAll();

rmSync(prebuiltFolder(), { recursive: true, force: true });
const prebuilt = new BuildCache(prebuiltFolder(), (message) => {
  throw new Error(message);
});
for (const [key, { kind, bytes }] of used) prebuilt.write(kind, key, bytes);
