// The page's side of a worker. Only ending a worker can stop its query, so the page keeps the file.

export class Stopped extends Error {}

export class Client {
  /** The database as of the last run that committed a change. */
  file = new Uint8Array();
  /** @type {PromiseWithResolvers<any>[]} in the order of their requests */
  #waiting = [];
  /** @type {Worker | undefined} */
  #worker;

  get isBusy() {
    return this.#waiting.length > 0;
  }

  /**
   * @param {'open' | 'run' | 'nextPage' | 'facts'} name
   * @param {unknown} [argument]
   * @returns {Promise<any>}
   */
  ask(name, argument) {
    if (!this.#worker) this.#start();
    const reply = Promise.withResolvers();
    this.#waiting.push(reply);
    this.#worker?.postMessage([name, argument]);
    return reply.promise;
  }

  /** Rejects what is waiting. The next request starts a new worker, on the file. */
  stop(reason = new Stopped()) {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const { reject } of this.#waiting.splice(0)) reject(reason);
  }

  #start() {
    this.#worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
    this.#worker.onerror = () => this.stop(new Error('SQLite could not start in this browser.'));
    this.#worker.onmessage = ({ data: { value, error } }) => {
      const reply = this.#waiting.shift();
      if (error === undefined) reply?.resolve(value);
      else reply?.reject(new Error(error));
    };
    this.ask('open', this.file).catch((error) => error instanceof Stopped || this.stop(error));
  }
}
