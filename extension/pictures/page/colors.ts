// Colours for canvases, as 0xRRGGBB.
import type { PackedNumbers } from '../../../debug-adapter/requests';
import { latin1Bytes } from '../../../runtime/base/bytes';
import { html } from '../../webview/dom';

const probe = document.createElement('canvas').getContext('2d', { willReadFrequently: true })!;
const themeColors = new Map<string, number>();
const themeListeners = new Set<() => void>();

// VS Code changes the theme by rewriting the variables on the root element.
new MutationObserver(() => {
  themeColors.clear();
  for (const listener of themeListeners) listener();
}).observe(document.documentElement, { attributeFilter: ['style'] });

/** Returns a function that stops the listening. */
export function onThemeChange(listener: () => void): () => void {
  themeListeners.add(listener);
  return () => themeListeners.delete(listener);
}

/** The value of a variable of the style sheet, such as `paused` for `--paused`. */
export function themeColor(variable: string): number {
  let color = themeColors.get(variable);
  if (color === undefined) {
    const style = getComputedStyle(document.body);
    for (const layer of ['vscode-editor-background', variable]) {
      probe.fillStyle = style.getPropertyValue(`--${layer}`);
      probe.fillRect(0, 0, 1, 1);
    }
    const [red, green, blue] = probe.getImageData(0, 0, 1, 1).data;
    themeColors.set(variable, (color = rgb(red, green, blue)));
  }
  return color;
}

export function rgb(red: number, green: number, blue: number): number {
  const byte = (value: number): number => Math.min(Math.max(Math.round(value), 0), 255);
  return (byte(red) << 16) | (byte(green) << 8) | byte(blue);
}

export function mix(from: number, to: number, fraction: number): number {
  const channel = (shift: number): number =>
    ((from >> shift) & 255) * (1 - fraction) + ((to >> shift) & 255) * fraction;
  return rgb(channel(16), channel(8), channel(0));
}

export function cssColor(color: number): string {
  return `#${color.toString(16).padStart(6, '0')}`;
}

/** Black or white, whichever is easier to read on this colour. */
export function inkOn(color: number): string {
  return 0.299 * (color >> 16) + 0.587 * ((color >> 8) & 255) + 0.114 * (color & 255) > 140 ? '#111' : '#fff';
}

export function unpack(numbers: PackedNumbers): Float32Array {
  return new Float32Array(latin1Bytes(atob(numbers)).buffer);
}

/** A packed number has the precision of a `float`, so a large integer may be rounded. */
export function numberText(value: number): string {
  if (Number.isInteger(value) && Math.abs(value) <= 2 ** 24) return String(value);
  const short = Number(value.toPrecision(6));
  return Number.isFinite(value) && (short !== value || Number.isInteger(value)) ? `≈${short}` : String(value);
}

/** From dark to light, so that the order of values shows without colour too. */
const HEAT_STOPS = [0x440154, 0x3b528b, 0x21918c, 0x5ec962, 0xfde725];
const HEAT = Array.from({ length: 256 }, (_, step) => {
  const position = (step / 256) * (HEAT_STOPS.length - 1);
  const [from, to] = HEAT_STOPS.slice(Math.floor(position));
  return mix(from, to, position % 1);
});

/** Spreads the heat colours over the finite ones among some numbers. */
export class HeatScale {
  readonly low: number;
  readonly high: number;

  constructor(numbers: Float32Array) {
    let [low, high] = [Infinity, -Infinity];
    for (const value of numbers) {
      if (!Number.isFinite(value)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
    [this.low, this.high] = low > high ? [0, 0] : [low, high];
  }

  /** From 0 to 1. */
  private fraction(value: number): number {
    return this.high === this.low ? 0.5 : Math.min(Math.max((value - this.low) / (this.high - this.low), 0), 1);
  }

  color(value: number): number | undefined {
    return Number.isNaN(value) ? undefined : HEAT[Math.round(this.fraction(value) * 255)];
  }

  legend(): HTMLElement {
    const bar = html('span', { class: 'heat-bar' });
    bar.style.background = `linear-gradient(to right, ${HEAT_STOPS.map(cssColor).join(', ')})`;
    return html('span', { class: 'key code' }, numberText(this.low), bar, numberText(this.high));
  }
}
