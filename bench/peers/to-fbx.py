# Has Blender write each glTF clip of jobs.json as FBX, with where it puts the vertices at some frames.
import json

import bpy

FPS = 24


def play(clip):
    """The importer keeps each clip as a track of that name."""
    for owner in [*bpy.data.objects, *bpy.data.shape_keys]:
        data = owner.animation_data
        if data:
            data.action = next((track.strips[0].action for track in data.nla_tracks if track.name == clip), None)


def vertices(frame):
    bpy.context.scene.frame_set(frame)
    graph, points = bpy.context.evaluated_depsgraph_get(), []
    for each in (each.evaluated_get(graph) for each in bpy.context.scene.objects if each.type == "MESH"):
        for index in {loop.vertex_index for loop in each.data.loops}:
            x, y, z = each.matrix_world @ each.data.vertices[index].co
            points += [x, z, -y]
    return points


for job in json.load(open("jobs.json")):
    bpy.ops.wm.read_homefile(use_empty=True)
    scene = bpy.context.scene
    scene.render.fps, scene.frame_start, scene.frame_end = FPS, 0, max(job["frames"])
    # The default shading fails in Debian 12's Blender, whose NumPy is too new for it.
    bpy.ops.import_scene.gltf(filepath=job["source"], import_shading="SMOOTH")
    if job["clip"]:
        play(job["clip"])
    json.dump([vertices(frame) for frame in job["frames"]], open(job["output"] + ".json", "w"))
    scene.frame_set(0)
    bpy.ops.export_scene.fbx(
        filepath=job["output"],
        bake_anim_use_nla_strips=False,
        bake_anim_use_all_actions=False,
        bake_anim_simplify_factor=0,
        path_mode="COPY",
        embed_textures=True,
        **job["options"],
    )
