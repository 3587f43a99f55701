import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { useVsCode } from './harness';

describe('teaching, in VS Code', function () {
  this.timeout(400_000);
  const vscode = useVsCode();
  const read = (name: string) => readFileSync(path.join(vscode().workspace, name), 'utf8');
  const notification = (text: string) => vscode().notification(text);

  it('shows why a kernel is slow', async () => {
    await vscode().open('transpose.cpp');
    await vscode().command('SYCL: Why Is My Kernel Slow?');
    const profile = await vscode().webview('.kernel');
    assert.deepEqual(await profile.locator('.poor .quality').allInnerTexts(), ['▲ 25% coalesced']);
    await profile.locator('dt', { hasText: 'Coalesced' }).waitFor();
    await profile.getByRole('button', { name: 'Line 24' }).click();
    await vscode().statusItem('Ln 24,').waitFor();
    await vscode().screenshot('profile');
  });

  it('explains names, finds the headers, and has a walkthrough', async () => {
    const { page } = vscode();
    vscode().write('.clangd', 'CompileFlags:\n  Add: [-DMINE]\n');
    await vscode().command('Welcome: Open Walkthrough');
    await vscode().pick('Get Started with SYCL Scope');
    await vscode().webview('h1:text("Run a sample")');
    await vscode().screenshot('walkthrough');
    await page.locator('.getting-started-step').getByText('Open a Sample').click();
    await vscode().pick('reverse-array.cpp');

    // The lenses move the lines beneath them when they appear.
    await page.locator('.codelens-decoration a').first().waitFor();
    await page.locator('.view-line span span', { hasText: /^local_accessor$/ }).hover();
    await page.locator('.monaco-hover', { hasText: 'shared by one work-group' }).waitFor();
    await vscode().screenshot('hover');

    await vscode().command('SYCL: Let C++ Extensions Find the SYCL Headers');
    await notification('now find the SYCL headers').waitFor();
    const headers = JSON.parse(read('.vscode/c_cpp_properties.json')).configurations[0].includePath[2];
    assert.match(readFileSync(path.join(headers, 'sycl', 'sycl.hpp'), 'utf8'), /#include/);
    assert.match(read('.clangd'), /"-std=c\+\+20"/);
    assert.ok(read('.clangd').includes(headers) && read('.clangd').includes('-DMINE'));
  });
});
