import type { Mesh } from "../scene/geometry.js";

/** Gives equal shapes one mesh, and so one tree, for as long as any scene holds it. */
export class MeshCache {
  private readonly meshes = new Map<string, WeakRef<Mesh>>();
  private readonly registry = new FinalizationRegistry<string>((key) => {
    if (!this.meshes.get(key)?.deref()) this.meshes.delete(key);
  });

  get<Made extends Mesh | undefined>(key: string, make: () => Made): Mesh | Made {
    const known = this.meshes.get(key)?.deref();
    if (known) return known;
    const mesh = make();
    if (!mesh) return mesh;
    this.meshes.set(key, new WeakRef(mesh));
    this.registry.register(mesh, key);
    return mesh;
  }
}

const numbers = new WeakMap<object, number>();
let count = 0;

/** A number for an object, so that it can be part of a key. */
export function identityOf(object: object): number {
  const number = numbers.get(object) ?? count++;
  numbers.set(object, number);
  return number;
}
