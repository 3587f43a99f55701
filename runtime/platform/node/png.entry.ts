// A bundle of its own, since only the marking of a picture needs the library.
import { PNG } from 'pngjs';
import type { Picture } from '../platform';

export const decode = (file: Uint8Array): Picture => PNG.sync.read(Buffer.from(file));
