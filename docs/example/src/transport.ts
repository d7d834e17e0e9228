export class Packet<Fields extends unknown[]> {
  constructor(readonly fields: Fields) {}
}

export class JobQueue<Job> {
  private readonly waiting: Job[] = [];

  add(job: Job): void {
    this.waiting.push(job);
  }
}

export function save<T>(key: string, value: T): void {
  localStorage.setItem(key, JSON.stringify(value));
}
