import { instancesOf } from "../../anim/instances.js";
import type { NodeId } from "../../anim/types.js";
import { append } from "../../base/lists.js";
import { show } from "../../base/wording.js";
import { hasInside } from "../../scene/closed-mesh.js";
import type { BuildContext } from "./context.js";
import type { BuiltNodes } from "./nodes.js";

/** Warns of each section that has nothing to cut, or that cuts a mesh which has no inside and so gets no cap. */
export function warnOfSections(built: BuiltNodes, { manager, report }: BuildContext): void {
  const written = [...built.byId].filter(([, node]) => node.layerOf("section"));
  if (written.length === 0) return;
  const open = new Map<NodeId, NodeId[]>();
  for (const { node, geometry, sections = [] } of instancesOf(manager)) {
    if (sections.length > 0 && geometry.type === "mesh" && !hasInside(geometry)) append(open, sections[0].node, node);
  }
  const holdsGeometry = (id: NodeId): boolean => !!manager.geometry(id) || manager.children(id).some(holdsGeometry);
  for (const [id, node] of written) {
    const [first, ...others] = open.get(id) ?? [];
    if (!holdsGeometry(id)) {
      const message =
        "This cuts nothing. Put it on a node that has a shape below it, or on the one that has `combine`.";
      report.warn(node.placeOf("section"), message);
    } else if (first !== undefined) {
      const subject = others.length > 0 ? `and ${others.length} more are open meshes` : "is an open mesh";
      report.warn(node.placeOf("section"), `${show(manager.path(first))} ${subject}, so the cut shows no face there.`);
    }
  }
}
