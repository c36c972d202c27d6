import { type Address, type ArrayOf, addressOf, type NumberArray, uncheckedAddress } from "./address.js";
import { InputError } from "./errors.js";
import type * as kernel from "./kernel-types.js";

export type HeapExports = Pick<kernel.Exports, "newArena" | "freeArena" | "arenaBytes" | "allocate">;

interface ViewType<View> {
  new (buffer: ArrayBuffer, at: number, length: number): View;
  readonly BYTES_PER_ELEMENT: number;
}

export interface Kernel<Exports extends HeapExports> {
  exports: Exports;
  memory: WebAssembly.Memory;
}

/** The most that the kernel's allocator gives in one block. */
const LARGEST_BLOCK = 2 ** 30 - 1024;

/** Kernel memory that is freed together, once it is released and all the arenas that point into it are too. */
export class Arena<Exports extends HeapExports = HeapExports> {
  readonly address: Address<kernel.Arena>;
  readonly exports: Exports;
  private holders = 1;

  constructor(
    readonly kernel: Kernel<Exports>,
    private readonly parent?: Arena<Exports>,
  ) {
    this.exports = kernel.exports;
    this.address = kernel.exports.newArena();
    if (parent) parent.holders++;
  }

  /** An arena whose records may point into this one. */
  child(): Arena<Exports> {
    return new Arena(this.kernel, this);
  }

  release(): void {
    if (--this.holders > 0) return;
    this.exports.freeArena(this.address);
    this.parent?.release();
  }

  get bytes(): number {
    return this.exports.arenaBytes(this.address) >>> 0;
  }

  /** A zeroed array in the kernel's memory. The kernel takes its `addressOf`. */
  allocate<View extends NumberArray>(type: ViewType<View>, length: number): View {
    const bytes = length * type.BYTES_PER_ELEMENT;
    if (bytes > LARGEST_BLOCK) throw new TooLarge();
    // Allocating may grow the memory, so its buffer is read afterwards.
    const at = this.exports.allocate(this.address, bytes) >>> 0;
    return new type(this.kernel.memory.buffer, at, length);
  }

  /** A zeroed array of addresses, for the kernel to fill. */
  allocateAddresses<Target>(length: number): Address<kernel.Values<Target>> {
    return uncheckedAddress(addressOf(this.allocate(Uint32Array, length)));
  }

  copy<View extends NumberArray>(values: View | undefined): Address<ArrayOf<View>> {
    return values ? this.copyBytes(values) : 0;
  }

  copyAddresses<Target>(addresses: readonly Address<Target>[]): Address<kernel.Values<Target>> {
    return this.copyBytes(Uint32Array.from(addresses));
  }

  /** Copies bytes that are already laid out as a `Target`, such as a file of weights. Nothing checks that they are. */
  copyBytes<Target>({ buffer, byteOffset, byteLength }: ArrayBufferView): Address<Target> {
    const copy = this.allocate(Uint8Array, byteLength);
    copy.set(new Uint8Array(buffer, byteOffset, byteLength));
    return uncheckedAddress(copy.byteOffset);
  }

  /** Shared memory never moves, so a view lasts as long as its arena. */
  view<View>(type: ViewType<View>, at: Address, length: number): View {
    return new type(this.kernel.memory.buffer, at >>> 0, length);
  }
}

/** Runs `build`, which fills a new arena. If it fails, the arena is released. `blame` says what takes the most memory. */
export function filling<Result>(arena: Arena, build: () => Result, blame?: () => string | undefined): Result {
  try {
    return build();
  } catch (error) {
    arena.release();
    // The kernel's only trap is its allocator's.
    const isTrap = error instanceof WebAssembly.RuntimeError && /unreachable/.test(error.message);
    const isRefused = error instanceof RangeError && /allocation failed/.test(error.message);
    throw isTrap || isRefused || error instanceof TooLarge ? new TooLarge(blame?.()) : error;
  }
}

class TooLarge extends InputError {
  constructor(blame?: string) {
    const advice = "Use fewer triangles, smaller textures or a smaller picture.";
    super(["The scene does not fit in the renderer's 4 GB of memory.", blame, advice].filter(Boolean).join(" "));
  }
}
