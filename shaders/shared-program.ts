// Takes a program's numbers out of its code, so that the points of a scan can share one compilation.

interface SharedProgram {
  code: string;
  /** The words of the uniform buffer that the code reads them from. */
  numbers: Uint32Array;
}

/** As `float`, `uint` and `int` write them. */
const NUMBER =
  /\(-(\d[\d.]*(?:e[-+]\d+)?)f\)|(?<![\w.]|0x[\w.]*p[-+])(\d[\d.]*(?:e[-+]?\d+)?)f\b|\b([ui]32)\((-?\d+)\)/g;
const READ = 'sharedNumbers[';
/** Where WGSL wants a value that is known when it compiles. */
const MUST_BE_CONSTANT =
  /^(var|const_assert|alias|override|@).*sharedNumbers\[|(array<\w+, *|case )[(\w<>]*\(sharedNumbers\[/m;
/** What a uniform buffer may hold on every adapter. */
const MAX_NUMBERS = 4096;

const mentionsOf = (name: string): RegExp => new RegExp(`(?<![\\w.])${name}\\b`, 'g');

/** Such a constant can no longer stand outside a function, so it is written out wherever it is used. */
function inlineConstants(program: string): string {
  let code = program;
  for (;;) {
    const found = [...code.matchAll(/^const (\w+)(?:: *([^=]+?))? = ([^;]*);/gm)].find((one) => one[3].includes(READ));
    if (!found) return code;
    const [declaration, name, type = '', value] = found;
    code = code.replace(declaration, '').replace(mentionsOf(name), `${type}(${value})`);
  }
}

/** Inside a function it becomes a `let`, and so does every constant that follows from it. */
function relaxConstants(code: string): string {
  const relaxed: string[] = [];
  return code.replace(/^( +)const (\w+)([^;]*;)/gm, (declaration, indent, name, rest) => {
    if (!rest.includes(READ) && !relaxed.some((other) => mentionsOf(other).test(rest))) return declaration;
    relaxed.push(name);
    return `${indent}let ${name}${rest}`;
  });
}

/** Null where the program cannot do without its numbers. 0 and ±1 stay, since much code falls away with them. */
export function shareProgram(program: string, binding: number): SharedProgram | null {
  const words: number[] = [];
  const read = (type: string, word: number): string => {
    const index = words.push(word) - 1;
    return `bitcast<${type}>(${READ}${index >> 2}].${'xyzw'[index % 4]})`;
  };
  const lifted = program.replace(/\/\/.*/g, '').replace(NUMBER, (literal, negative, positive, type, whole) => {
    if (type) return read(type, Number(whole) >>> 0);
    const value = negative ? -negative : Number(positive);
    return value === 0 || Math.abs(value) === 1
      ? literal
      : read('f32', new Uint32Array(Float32Array.of(value).buffer)[0]);
  });
  const code = relaxConstants(inlineConstants(lifted));
  if (words.length > MAX_NUMBERS || MUST_BE_CONSTANT.test(code)) return null;
  const numbers = new Uint32Array(4 * Math.ceil(words.length / 4));
  numbers.set(words);
  const declaration = `@group(0) @binding(${binding}) var<uniform> sharedNumbers: array<vec4u, ${numbers.length / 4}>;`;
  return { code: `${code}\n${declaration}\n`, numbers };
}
