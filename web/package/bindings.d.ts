// The glue that wasm-bindgen writes for `src/lib.rs`.

export default function init(): Promise<unknown>;
export function initSync(options: { module: Uint8Array }): unknown;
export function solve(input: object, options: object): unknown;
export function count(input: object, options: object): unknown;
export function compare(input: object, options: object, methods?: string[]): unknown;
export function growth(input: object, options: object, methods: string[] | undefined, range: string): unknown;
export function plot(growth: object, measure: string): string | undefined;
export function trace(input: object, options: object): unknown;
export function explain(input: object, options: object): unknown;
export function explainAnswer(input: object, options: object, answer: string): unknown;
export function model(input: object, options: object): unknown;
export function check(input: object, options: object): unknown;
export function figures(
  input: object,
  options: object,
  format: string,
  iteration: number,
  step?: number,
): string[];
export function unify(input: object, options: object, left: string, right: string): unknown;
export function picture(input: object, options: object, kind: string, subject: string): unknown;
export function illustrate(picture: object, format: string, step: number): string | undefined;
export function handout(input: object, options: object, program: string): string;
export function generate(topic: string, seed: bigint): string;
export class Marker {
  constructor(input: object, options: object, scheme: object, goals: string[]);
  remarks(): unknown;
  assess(name: string, program: string): unknown;
  free(): void;
}
export class TopLevel {
  constructor(input: object, options: object);
  ask(query: string): void;
  more(count: number): unknown;
  giveInput(text: string): void;
  endInput(): void;
  status(): string;
  database(): unknown;
  history(): unknown;
  free(): void;
}
