"""Renders a scene that bench/support/cycles-scene.ts has posed. Arguments after --: its JSON, a folder, a seed."""

import json
import sys
from pathlib import Path

import bpy
import numpy as np
from mathutils import Matrix

path, folder, seed = sys.argv[sys.argv.index("--") + 1 :]
with open(path) as file:
    given = json.load(file)
bpy.ops.wm.read_factory_settings(use_empty=True)
scene = bpy.context.scene


def shade(owner, kind, color):
    owner.use_nodes = True
    tree = owner.node_tree
    shader = tree.nodes.new(kind)
    shader.inputs[0].default_value = [*color, 1]
    tree.links.new(shader.outputs[0], tree.get_output_node("ALL").inputs[0])
    return owner


def new_mesh(entry):
    mesh = bpy.data.meshes.new("mesh")
    mesh.from_pydata(entry["points"], [], entry["faces"])
    glows = any(entry["emission"])
    kind, color = ("ShaderNodeEmission", entry["emission"]) if glows else ("ShaderNodeBsdfDiffuse", entry["color"])
    mesh.materials.append(shade(bpy.data.materials.new("paint"), kind, color))
    return mesh


def place(data, poses):
    """Keys the object at the very times at which Cycles takes its motion steps."""
    thing = bpy.data.objects.new("thing", data)
    scene.collection.objects.link(thing)
    thing.rotation_mode = "QUATERNION"
    thing.matrix_world = Matrix(poses[0])
    thing.cycles.motion_steps, thing.cycles.use_deform_motion = 2, False
    if len(poses) > 1:
        action = thing.animation_data_create().action = bpy.data.actions.new("motion")
        parts = [Matrix(pose).decompose() for pose in poses]
        for which, field in enumerate(["location", "rotation_quaternion"]):
            for axis in range(3 + which):
                points = action.fcurves.new(field, index=axis).keyframe_points
                points.add(len(poses))
                points.foreach_set(
                    "co",
                    [n for frame, part in zip(given["steps"], parts, strict=True) for n in (frame, part[which][axis])],
                )
                points.foreach_set("interpolation", [1] * len(poses))
    return thing


meshes = [new_mesh(entry) for entry in given["meshes"]]
for entry in given["objects"]:
    place(meshes[entry["mesh"]], entry["poses"])
for entry in given["suns"]:
    sun = bpy.data.lights.new("sun", "SUN")
    sun.energy, sun.angle = entry["intensity"], entry["angle"]
    place(sun, entry["poses"])
lens = bpy.data.cameras.new("lens")
lens.sensor_fit, lens.angle_y = "VERTICAL", given["camera"]["fov"]
scene.camera = place(lens, given["camera"]["poses"])
scene.world = shade(bpy.data.worlds.new("sky"), "ShaderNodeBackground", given["background"])

options = {
    scene: dict(frame_start=given["frames"][0], frame_end=given["frames"][1]),
    scene.view_settings: dict(view_transform="Standard"),
    scene.render: dict(
        engine="CYCLES",
        filepath=folder + "/",
        resolution_x=given["size"][0],
        resolution_y=given["size"][1],
        use_motion_blur=True,
        motion_blur_shutter=given["shutter"],
        use_persistent_data=True,
        dither_intensity=0,
    ),
    scene.cycles: dict(
        samples=given["samples"],
        seed=int(seed),
        max_bounces=given["bounces"],
        diffuse_bounces=given["bounces"],
        motion_blur_position="START",
        pixel_filter_type="BOX",
        filter_width=1,
        sample_clamp_indirect=0,
        use_adaptive_sampling=False,
        use_denoising=False,
    ),
}
for owner, values in options.items():
    for name, value in values.items():
        setattr(owner, name, value)
if given.get("passes"):
    scene.view_layers[0].cycles.denoising_store_passes = scene.use_nodes = True
    files = scene.node_tree.nodes.new("CompositorNodeOutputFile")
    files.base_path, files.format.file_format, files.format.exr_codec = folder, "OPEN_EXR", "NONE"
    files.file_slots.clear()
    for name, source in {"color": "Image", "albedo": "Denoising Albedo", "normal": "Denoising Normal"}.items():
        scene.node_tree.links.new(scene.node_tree.nodes["Render Layers"].outputs[source], files.file_slots.new(name))
bpy.ops.render.render(animation=True)

# For oidn.py, which has no reader of EXR.
for written in Path(folder).glob("*.exr"):
    image = bpy.data.images.load(str(written))
    pixels = np.empty(len(image.pixels), np.float32)
    image.pixels.foreach_get(pixels)
    np.save(written.with_suffix(".npy"), pixels.reshape(image.size[1], image.size[0], 4)[::-1, :, :3])
