// Rapier, with its WebAssembly inside it. The build turns this module into one file (scripts/bundle.ts).
import { init } from "@dimforge/rapier3d-deterministic-compat";

await init();

export type {
  Collider as RapierCollider,
  RevoluteImpulseJoint,
  RigidBody,
} from "@dimforge/rapier3d-deterministic-compat";
export {
  CoefficientCombineRule,
  ColliderDesc,
  JointData,
  RigidBodyDesc,
  RigidBodyType,
  TriMeshFlags,
  World,
} from "@dimforge/rapier3d-deterministic-compat";
