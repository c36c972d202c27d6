// The scene's one animation. Nodes are animated as in core glTF, and all else by KHR_animation_pointer.
import {
  type Accessor,
  type Animation,
  type AnimationChannel,
  type Document,
  Extension,
  type GLTF,
  type Node,
  type WriterContext,
} from "@gltf-transform/core";
import { asSteps, type Numbers, type Sample } from "./keyframes.js";

type Keys = readonly Sample<Numbers>[];

/** A JSON pointer. What it points into has an index only once the file is being written. */
export type Pointer = (context: WriterContext) => string;

const POINTER = "KHR_animation_pointer";
const TYPES: GLTF.AccessorType[] = ["SCALAR", "VEC2", "VEC3", "VEC4"];

class AnimationPointer extends Extension {
  static override readonly EXTENSION_NAME = POINTER;
  override readonly extensionName = POINTER;
  readonly pointers = new Map<AnimationChannel, Pointer>();

  read(): this {
    return this;
  }

  write(context: WriterContext): this {
    const written = context.jsonDoc.json.animations?.[0].channels ?? [];
    for (const [index, channel] of this.document.getRoot().listAnimations()[0].listChannels().entries()) {
      const pointer = this.pointers.get(channel)?.(context);
      if (pointer) Object.assign(written[index].target, { path: "pointer", extensions: { [POINTER]: { pointer } } });
    }
    return this;
  }
}

export class AnimationWriter {
  keyCount = 0;
  private animation?: Animation;
  private readonly inputs = new Map<string, Accessor>();

  constructor(private readonly document: Document) {}

  /** Gives the node the first value, and plays the keys if there are more. */
  animateNode(node: Node, path: GLTF.AnimationChannelTargetPath, keys: Keys): void {
    const setter = (
      { translation: "setTranslation", rotation: "setRotation", scale: "setScale", weights: "setWeights" } as const
    )[path];
    node[setter]([...keys[0].value] as never);
    if (keys.length > 1)
      this.addChannel(keys, path === "weights")
        .setTargetNode(node)
        .setTargetPath(path);
  }

  animatePointer(pointer: Pointer, keys: Keys): void {
    if (keys.length > 1) this.document.createExtension(AnimationPointer).pointers.set(this.addChannel(keys), pointer);
  }

  private addChannel(linear: Keys, isScalar = false): AnimationChannel {
    const { document } = this;
    const steps = asSteps(linear);
    const keys = steps ?? linear;
    const times = Float32Array.from(keys, ({ time }) => roundedDown(time));
    const name = times.join();
    const input = this.inputs.get(name) ?? document.createAccessor().setArray(times);
    this.inputs.set(name, input);
    const output = document
      .createAccessor()
      .setType(isScalar ? "SCALAR" : TYPES[keys[0].value.length - 1])
      .setArray(Float32Array.from(keys.flatMap(({ value }) => value)));
    const sampler = document.createAnimationSampler().setInput(input).setOutput(output);
    const channel = document.createAnimationChannel().setSampler(sampler.setInterpolation(steps ? "STEP" : "LINEAR"));
    this.animation ??= document.createAnimation("Scene");
    this.animation.addSampler(sampler).addChannel(channel);
    this.keyCount += keys.length;
    return channel;
  }
}

/** To single precision. Rounded up, a jump that falls on a frame would show a frame late. */
function roundedDown(time: number): number {
  return Math.fround(time) <= time ? time : time * (1 - 2 ** -23);
}
