# For each N.glb in the folder, with the default units of light: imports it, renders its floor, and exports it again.
import glob
import json
import os

import bpy

for path in map(os.path.abspath, glob.glob("*.glb")):
    bpy.ops.wm.read_homefile(use_empty=True)
    # The default shading fails in Debian 12's Blender, whose NumPy is too new for it.
    bpy.ops.import_scene.gltf(filepath=path, import_shading="SMOOTH")
    bpy.ops.export_scene.gltf(filepath=path + ".back.glb", export_lights=True, export_cameras=True)

    # The two programs' glossy materials are different models, so the floor is made purely matte.
    for material in bpy.data.materials:
        nodes = material.node_tree.nodes
        matte = nodes.new("ShaderNodeBsdfDiffuse")
        matte.inputs["Color"].default_value = (1, 1, 1, 1)
        material.node_tree.links.new(matte.outputs[0], nodes["Material Output"].inputs[0])
    scene = bpy.context.scene
    scene.camera = next(each for each in scene.objects if each.type == "CAMERA")
    scene.render.engine, scene.render.filepath = "CYCLES", path + ".exr"
    scene.render.resolution_x = scene.render.resolution_y = 8
    scene.render.image_settings.file_format = "OPEN_EXR"
    scene.cycles.samples, scene.cycles.use_denoising = 64, False
    bpy.ops.render.render(write_still=True)
    reds = bpy.data.images.load(path + ".exr").pixels[:][::4]
    json.dump(sum(reds) / len(reds), open(path + ".json", "w"))
