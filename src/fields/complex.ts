/** A complex number that is changed in place, because the reference engine cannot afford to allocate in its steps. */
export class Complex {
  re = Number.NaN;
  im = Number.NaN;

  set(re: number, im: number): this {
    this.re = re;
    this.im = im;
    return this;
  }

  times({ re, im }: Complex): this {
    return this.set(this.re * re - this.im * im, this.re * im + this.im * re);
  }

  /** Becomes a + bX + cX². */
  series({ re, im }: Complex, a: number, b: number, c: number): this {
    return this.set(a + b * re + c * (re * re - im * im), (b + 2 * c * re) * im);
  }
}
