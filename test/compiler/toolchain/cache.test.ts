import assert from 'node:assert/strict';
import { readdirSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { BuildCache } from '../../../runtime/compiler/toolchain/cache';
import { defaultCacheFolder, nodePlatform as platform } from '../../../runtime/platform/node/node-platform';
import { scratchFolder } from '../../support/scratch-folder';

const { digestOf } = platform;
const bytes = Buffer.alloc(1000, 7);
const fileOf = (root: string, name: string) => path.join(root, 'v1', `unit-${digestOf(name)}`);

describe('the build cache', () => {
  it('makes a damaged entry again', () => {
    const root = scratchFolder();
    const cache = new BuildCache(platform, root, assert.fail);
    let made = 0;
    const obtain = () => cache.obtain('unit', digestOf('a'), () => (made++, bytes)).contents;
    assert.deepEqual([obtain(), obtain(), made], [bytes, bytes, 1]);
    truncateSync(fileOf(root, 'a'), 500);
    assert.deepEqual([obtain(), obtain(), made], [bytes, bytes, 2]);
  });

  it('drops the least recently used entries, and nothing that is not its own', () => {
    const root = scratchFolder({ 'v1/notes.txt': 'x'.repeat(5000) });
    const cache = new BuildCache(platform, root, assert.fail, 2500);
    ['a', 'b'].forEach((name, age) => {
      cache.write('unit', digestOf(name), bytes);
      utimesSync(fileOf(root, name), age, age);
    });
    cache.read('unit', digestOf('a'));
    cache.write('unit', digestOf('c'), bytes);
    const kept = ['notes.txt', ...['a', 'c'].map((name) => path.basename(fileOf(root, name)))];
    assert.deepEqual(readdirSync(path.join(root, 'v1')).sort(), kept.sort());
  });

  it('warns once and goes on where it cannot write', () => {
    const blocked = path.join(scratchFolder(), 'file');
    writeFileSync(blocked, '');
    const warnings: string[] = [];
    const cache = new BuildCache(platform, blocked, (message) => warnings.push(message));
    for (const name of ['a', 'b']) assert.deepEqual(cache.obtain('unit', digestOf(name), () => bytes).contents, bytes);
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], /SYCLSCOPE_CACHE/);
  });

  it("lives in the platform's place for caches", () => {
    assert.equal(defaultCacheFolder({ LOCALAPPDATA: 'local' }, 'win32'), path.join('local', 'syclscope'));
    assert.match(defaultCacheFolder({}, 'darwin'), /Library.Caches.syclscope$/);
    assert.equal(defaultCacheFolder({ SYCLSCOPE_CACHE: 'mine', XDG_CACHE_HOME: 'other' }), path.resolve('mine'));
  });
});
