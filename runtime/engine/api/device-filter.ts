import { DEVICE_TYPES } from '../../compiler/abi/enums';
import { SyclError } from './sycl-error';

export type DeviceType = (typeof DEVICE_TYPES)[number];

/** Scripts name the back ends of other implementations. Each stands for the kinds of device that it usually has. */
const BACKENDS = new Map<string, readonly DeviceType[]>([
  ['*', DEVICE_TYPES],
  ['syclscope', DEVICE_TYPES],
  ['opencl', DEVICE_TYPES],
  ['level_zero', ['gpu']],
  ['cuda', ['gpu']],
  ['hip', ['gpu']],
  ['native_cpu', ['cpu']],
  ['host', ['cpu']],
]);

const KINDS = new Map<string, readonly DeviceType[]>([
  ['*', DEVICE_TYPES],
  ['gpu', ['gpu']],
  ['cpu', ['cpu']],
  ['host', ['cpu']],
  ['acc', []],
  ['fpga', []],
]);

const isNumber = (text: string): boolean => /^\d+$/.test(text);
const backendNamed = (name: string): readonly DeviceType[] | undefined =>
  BACKENDS.get(name.replace(/^(ext_oneapi_|pi_)/, ''));

function malformed(variable: string, term: string, form: string): SyclError {
  return new SyclError('invalid', `${variable} has the term "${term}", which is not of the form ${form}`);
}

/** `backend:devices;!backend:devices`, where the devices are types, numbers or `*`, separated by commas. */
function parseSelector(selector: string): DeviceType[] {
  const accepted: DeviceType[] = [];
  const discarded: DeviceType[] = [];
  const terms = selector.split(';').filter((term) => term !== '');
  for (const term of terms) {
    const [, negated, name, list] = /^(!?)([^:]+):(.+)$/.exec(term) ?? [];
    const backend = name === undefined ? undefined : backendNamed(name);
    if (!backend) throw malformed('ONEAPI_DEVICE_SELECTOR', term, 'backend:devices, as in *:gpu');
    for (const device of list.split(',')) {
      const kinds = isNumber(device) ? backend.slice(+device, +device + 1) : KINDS.get(device);
      if (!kinds) throw malformed('ONEAPI_DEVICE_SELECTOR', term, 'backend:devices, as in *:gpu');
      (negated ? discarded : accepted).push(...kinds.filter((kind) => backend.includes(kind)));
    }
  }
  const acceptsAll = terms.every((term) => term.startsWith('!'));
  return DEVICE_TYPES.filter((type) => (acceptsAll || accepted.includes(type)) && !discarded.includes(type));
}

/** `backend:type:number`, each part optional, separated by commas. */
function parseFilter(filter: string): DeviceType[] {
  const accepted = filter.split(',').flatMap((term) => {
    let devices: readonly DeviceType[] = DEVICE_TYPES;
    for (const part of term.split(':')) {
      // A number counts the devices of the machine that the script was written for, so it only breaks a tie.
      const numbered = devices.length > 1 ? devices.slice(+part, +part + 1) : devices;
      const kinds = isNumber(part) ? numbered : (KINDS.get(part) ?? backendNamed(part));
      if (!kinds) throw malformed('SYCL_DEVICE_FILTER', term, 'backend:type:number, as in opencl:cpu');
      devices = devices.filter((device) => kinds.includes(device));
    }
    return devices;
  });
  return DEVICE_TYPES.filter((type) => accepted.includes(type));
}

/** The devices that the environment lets the program see, and the setting that decided, if one did. */
export function visibleDevices(environment: Readonly<Record<string, string | undefined>>): {
  devices: readonly DeviceType[];
  setting?: string;
} {
  const { ONEAPI_DEVICE_SELECTOR: selector, SYCL_DEVICE_FILTER: filter } = environment;
  const normal = (text: string): string => text.toLowerCase().replace(/\s/g, '');
  if (selector) return { devices: parseSelector(normal(selector)), setting: `ONEAPI_DEVICE_SELECTOR=${selector}` };
  if (filter) return { devices: parseFilter(normal(filter)), setting: `SYCL_DEVICE_FILTER=${filter}` };
  return { devices: DEVICE_TYPES };
}
