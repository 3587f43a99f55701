import assert from 'node:assert/strict';
import { visibleDevices } from '../../../runtime/engine/api/device-filter';

const CASES: [string, string, string][] = [
  ['ONEAPI_DEVICE_SELECTOR', '', 'gpu cpu'],
  ['ONEAPI_DEVICE_SELECTOR', '*:CPU', 'cpu'],
  ['ONEAPI_DEVICE_SELECTOR', 'level_zero:0', 'gpu'],
  ['ONEAPI_DEVICE_SELECTOR', 'opencl:cpu,gpu', 'gpu cpu'],
  ['ONEAPI_DEVICE_SELECTOR', 'opencl:*;!*:gpu', 'cpu'],
  ['ONEAPI_DEVICE_SELECTOR', '!*:cpu', 'gpu'],
  ['ONEAPI_DEVICE_SELECTOR', 'cuda:cpu;*:fpga', ''],
  ['SYCL_DEVICE_FILTER', 'cpu', 'cpu'],
  ['SYCL_DEVICE_FILTER', 'host', 'cpu'],
  ['SYCL_DEVICE_FILTER', 'ext_oneapi_cuda', 'gpu'],
  ['SYCL_DEVICE_FILTER', 'opencl:gpu:2', 'gpu'],
  ['SYCL_DEVICE_FILTER', '1', 'cpu'],
  ['SYCL_DEVICE_FILTER', 'opencl:acc,level_zero:gpu', 'gpu'],
];

describe('device filters', () => {
  for (const [variable, value, devices] of CASES) {
    it(`${variable}=${value} leaves ${devices || 'nothing'}`, () => {
      assert.equal(visibleDevices({ [variable]: value }).devices.join(' '), devices);
    });
  }

  it('prefers ONEAPI_DEVICE_SELECTOR', () => {
    assert.deepEqual(visibleDevices({ ONEAPI_DEVICE_SELECTOR: '*:cpu', SYCL_DEVICE_FILTER: 'gpu' }).devices, ['cpu']);
  });

  it('names a term that it cannot read', () => {
    assert.throws(() => visibleDevices({ ONEAPI_DEVICE_SELECTOR: '*:cpu;gpu' }), /SELECTOR has the term "gpu"/);
    assert.throws(() => visibleDevices({ SYCL_DEVICE_FILTER: 'opencl:gup' }), /FILTER has the term "opencl:gup"/);
  });
});
