declare class Seal {
  private readonly seal: never;
}

/**
 * Data that stand for a fact. No literal or spread has the seal, so only a type assertion can make a claim, and the
 * linter allows that only in src/proof and the layers below it.
 */
export type Claim<Data> = Readonly<Data> & Seal;
