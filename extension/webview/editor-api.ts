/** A page's line to the extension. */
export interface EditorApi<Sent> {
  postMessage(message: Sent): void;
}

declare function acquireVsCodeApi<Sent>(): EditorApi<Sent>;

/** A page may call this once. */
export function connectToEditor<Sent, Received>(onMessage: (message: Received) => void): EditorApi<Sent> {
  window.addEventListener('message', (event: MessageEvent<Received>) => onMessage(event.data));
  return acquireVsCodeApi();
}
