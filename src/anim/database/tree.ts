import { InputError } from "../../base/errors.js";
import { suggestion } from "../../base/wording.js";
import { show } from "../../scene/checks.js";
import type { NodeId, NodeRef } from "../types.js";
import type { NodeRecord } from "./records.js";

/** The nodes, by id, by name and by parent. Nothing here recurses, so a hierarchy may be of any depth. */
export class Tree {
  /** In the order that they were added. */
  readonly byId = new Map<NodeId, NodeRecord>();
  readonly roots = new Map<string, NodeRecord>();
  private readonly byName = new Map<string, Set<NodeRecord>>();

  /** Throws unless a node of this name can go under the parent. */
  checkName(name: string, parent: NodeRecord | undefined): void {
    if (!(parent ? parent.children : this.roots)?.has(name.normalize())) return;
    const place = parent ? `${quoted(parent)} already has a child` : "There is already a node";
    throw new InputError(`${place} named ${show(name)}. Give one of them another name.`);
  }

  add(node: NodeRecord): void {
    const name = node.name.normalize();
    this.byId.set(node.id, node);
    this.byName.set(name, (this.byName.get(name) ?? new Set<NodeRecord>()).add(node));
    this.childrenOf(node.parent).set(name, node);
  }

  /** Returns the node and all that was below it. */
  remove(node: NodeRecord): NodeRecord[] {
    const removed = subtree([node]);
    this.childrenOf(node.parent).delete(node.name.normalize());
    for (const each of removed) {
      const name = each.name.normalize();
      this.byId.delete(each.id);
      this.byName.get(name)?.delete(each);
      if (this.byName.get(name)?.size === 0) this.byName.delete(name);
    }
    return removed;
  }

  move(node: NodeRecord, parent: NodeRecord | undefined): void {
    if (parent === node.parent) return;
    for (let above = parent; parent && above; above = above.parent) {
      if (above !== node) continue;
      throw new InputError(`${quoted(node)} cannot go under ${quoted(parent)}: that makes a cycle of parents.`);
    }
    this.checkName(node.name, parent);
    this.childrenOf(node.parent).delete(node.name.normalize());
    node.parent = parent;
    this.childrenOf(parent).set(node.name.normalize(), node);
  }

  get(ref: NodeRef): NodeRecord {
    const node = this.lookUp(ref);
    if (node) return node;
    throw new InputError(this.whyUnknown(ref));
  }

  /** Undefined unless exactly one node answers. */
  lookUp(ref: NodeRef): NodeRecord | undefined {
    if (typeof ref !== "string") return this.byId.get(ref);
    const matches = this.matches(ref);
    return matches.length === 1 ? matches[0] : undefined;
  }

  whyUnknown(ref: NodeRef): string {
    if (typeof ref !== "string") return `No node has the id ${show(ref)}. It may have been removed.`;
    const matches = this.matches(ref);
    if (matches.length > 1) {
      const some = `${matches.slice(0, 3).map(quoted).join(", ")}${matches.length > 3 ? ", ..." : ""}`;
      return `The name ${show(ref)} is ambiguous: ${matches.length} nodes have it (${some}). Give more of the path.`;
    }
    const [namesake] = this.namesakes(ref);
    const advice = namesake ? `Did you mean ${quoted(namesake)}?` : suggestion(lastName(ref), this.byName.keys());
    return `No node is named ${show(ref)}. ${advice ?? "Give a node's name, or its path such as parent/child."}`;
  }

  /** The nodes whose own name is a path's last. */
  namesakes(path: string): Iterable<NodeRecord> {
    return this.byName.get(lastName(path)) ?? [];
  }

  /** Every node, with each parent before its children. */
  topDown(): NodeRecord[] {
    return subtree([...this.roots.values()]);
  }

  /** A whole path wins over the tails of longer ones. */
  matches(path: string): NodeRecord[] {
    const [first, ...rest] = path.normalize().split("/");
    const descend = (start: NodeRecord | undefined): NodeRecord | undefined =>
      rest.reduce((node, name) => node?.children?.get(name), start);
    const whole = descend(this.roots.get(first));
    return whole ? [whole] : [...(this.byName.get(first) ?? [])].flatMap((node) => descend(node) ?? []);
  }

  private childrenOf(parent: NodeRecord | undefined): Map<string, NodeRecord> {
    if (!parent) return this.roots;
    parent.children ??= new Map();
    return parent.children;
  }
}

const lastName = (path: string): string => path.slice(path.lastIndexOf("/") + 1).normalize();

/** Depth first, with each parent before its children. */
export function subtree(tops: readonly NodeRecord[]): NodeRecord[] {
  const nodes: NodeRecord[] = [];
  const waiting = tops.toReversed();
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    nodes.push(node);
    if (node.children) for (const child of [...node.children.values()].reverse()) waiting.push(child);
  }
  return nodes;
}

export function pathOf(node: NodeRecord): string {
  const names: string[] = [];
  for (let each: NodeRecord | undefined = node; each; each = each.parent) names.push(each.name);
  return names.reverse().join("/");
}

export const quoted = (node: NodeRecord): string => show(pathOf(node));

/** A node's parent, or the nearest node above that which is not `inline`. */
export function holderOf({ parent }: NodeRecord): NodeRecord | undefined {
  return parent?.values.inline ? holderOf(parent) : parent;
}

/** A node's children, with those of each `inline` one in its place. */
export const heldBy = ({ children }: NodeRecord): NodeRecord[] =>
  [...(children?.values() ?? [])].flatMap((child) => (child.values.inline ? heldBy(child) : child));
