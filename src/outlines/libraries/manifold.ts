// Manifold, with Clipper2 inside it. The build turns this module into one file (scripts/bundle.ts), because the package's
// dependencies, which it does not need, take 48 MB.
import load from "manifold-3d";

const library = await load();
library.setup();

export const { CrossSection, Manifold, Mesh, triangulate } = library;
export type { CrossSection as Section, Manifold as Solid } from "manifold-3d";
