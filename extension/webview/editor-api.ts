/** A page's line to the extension. */
export interface EditorApi<Sent, State = unknown> {
  postMessage(message: Sent): void;
  /** What the page saved before it was last hidden. */
  getState(): State | undefined;
  setState(state: State): void;
}

declare function acquireVsCodeApi<Sent, State>(): EditorApi<Sent, State>;

/** A page may call this once. */
export function connectToEditor<Sent, Received, State = unknown>(
  onMessage: (message: Received) => void,
): EditorApi<Sent, State> {
  window.addEventListener('message', (event: MessageEvent<Received>) => onMessage(event.data));
  return acquireVsCodeApi();
}
