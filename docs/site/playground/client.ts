import type { Answer, Question } from "./protocol.js";

export interface Listener {
  onAnswer(answer: Answer, question: Question): void;
  onFailure(message: string): void;
}

/** Keeps one question with the worker. Of those that come meanwhile, only the last is asked. */
export class Client {
  private readonly worker: Worker;
  private asked: Question | undefined;
  private waiting: Question | undefined;

  constructor(url: string, listener: Listener) {
    this.worker = new Worker(url);
    this.worker.onmessage = ({ data }: MessageEvent<Answer>): void => {
      if (this.asked && !this.waiting) listener.onAnswer(data, this.asked);
      this.askNext();
    };
    this.worker.onerror = ({ message }): void => {
      listener.onFailure(message ? `The linter failed: ${message}` : "The linter could not be loaded.");
      this.askNext();
    };
  }

  ask(question: Question): void {
    this.waiting = question;
    if (!this.asked) this.askNext();
  }

  private askNext(): void {
    [this.asked, this.waiting] = [this.waiting, undefined];
    if (this.asked) this.worker.postMessage(this.asked);
  }

  close(): void {
    this.worker.terminate();
  }
}
