import { HitCounts, Timeline } from "../protocol";

/** The hit counts of one run, and which files are worth asking about. */
export class RunCounts {
  private readonly counts = new Map<string, Map<number, number>>();
  /** The files that have been asked about since the present last advanced. */
  private readonly asked = new Set<string>();
  private readonly edited = new Set<string>();
  private present?: string;

  /** Counts cover the whole run, so only a new present changes them. */
  stoppedAt({ inPast, current }: Timeline): void {
    if (!inPast && (!current || current.name !== this.present)) {
      this.present = current?.name;
      this.asked.clear();
    }
  }

  isWanted(path: string): boolean {
    return !this.asked.has(path) && !this.edited.has(path);
  }

  /** With no answer, the request was refused. */
  learn(path: string, answer?: HitCounts): void {
    this.asked.add(path);
    this.counts.set(path, new Map(answer?.lines.map(({ line, count }) => [line, count])));
  }

  /** Its lines are no longer those that ran. Returns whether that is news. */
  markEdited(path: string): boolean {
    const isNews = !this.edited.has(path);
    this.edited.add(path);
    return isNews;
  }

  forget(): void {
    this.asked.clear();
    this.counts.clear();
  }

  of(path: string): Map<number, number> | undefined {
    return this.edited.has(path) ? undefined : this.counts.get(path);
  }
}
