import type { ArgumentsOf, ReplyOf } from '../../../debug-adapter/requests';
import { button } from '../../webview/dom';
import { connectToEditor } from '../../webview/editor-api';
import type { FromPage, PageRequest, ToPage } from '../messages';

type Reply = Extract<ToPage, { kind: 'reply' }>;

const MOST_ANSWERS_KEPT = 200;

/** The page's way to the debugger, through the extension. */
export class DebuggerLine {
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  /** Nothing changes between two states, so a picture that is drawn again need not ask again. */
  private readonly answers = new Map<string, Promise<unknown>>();
  private nextId = 0;
  private readonly editor = connectToEditor<FromPage, ToPage>((message) => {
    if (message.kind === 'state') this.answers.clear();
    if (message.kind !== 'reply') return this.onNews(message);
    this.waiting.get(message.id)?.(message);
    this.waiting.delete(message.id);
  });

  constructor(
    private readonly onNews: (news: Exclude<ToPage, Reply>) => void,
    /** Tells the user how an action of theirs ended. */
    readonly announce: (text: string) => void,
  ) {
    this.editor.postMessage({ kind: 'ready' });
  }

  ask<Name extends PageRequest>(name: Name, args: ArgumentsOf<Name>): Promise<ReplyOf<Name>> {
    const question = JSON.stringify([name, args]);
    if (this.answers.size > MOST_ANSWERS_KEPT) this.answers.clear();
    if (!this.answers.has(question)) this.answers.set(question, this.request(name, args));
    return this.answers.get(question) as Promise<ReplyOf<Name>>;
  }

  private request<Name extends PageRequest>(name: Name, args: ArgumentsOf<Name>): Promise<ReplyOf<Name>> {
    const id = this.nextId++;
    this.editor.postMessage({ kind: 'request', id, name, args });
    return new Promise((resolve, reject) =>
      this.waiting.set(id, ({ body, error }) =>
        error === undefined ? resolve(body as ReplyOf<Name>) : reject(new Error(error)),
      ),
    );
  }

  /** Makes a request on the user's behalf, and tells them if it is refused. */
  act<Name extends PageRequest>(name: Name, args: ArgumentsOf<Name>): Promise<ReplyOf<Name> | void> {
    this.announce('');
    return this.request(name, args).catch((error: Error) => this.announce(error.message));
  }

  openSource(file: string, line: number): void {
    this.editor.postMessage({ kind: 'open-source', file, line });
  }

  lineLink(file: string, line: number, key: string): HTMLButtonElement {
    return button({ class: 'link', title: file, 'data-key': key }, () => this.openSource(file, line), `line ${line}`);
  }
}
