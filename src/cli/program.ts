// Declares the commands. Each one's code loads only when it runs.
import { createRequire } from "node:module";
import { Command, Option } from "commander";
import { ACCELERATORS } from "../accel/accelerators.js";
import { withAdvice } from "./advice.js";
import { hidePasswords } from "./failure.js";
import {
  cacheOption,
  clipOption,
  denoiseOption,
  parseFrames,
  sceneOption,
  setOption,
  threadsOption,
  wholeNumber,
  withCacheFlags,
  withSceneFlags,
} from "./flags.js";

const { version, description } = createRequire(import.meta.url)("../../package.json");

const examples = (...lines: string[]): string => `\nExamples:\n${lines.map((line) => `  keyray ${line}`).join("\n")}`;

export const program = new Command("keyray")
  .description(description)
  .version(version)
  .exitOverride()
  .configureOutput({ outputError: (text, write) => write(hidePasswords(withAdvice(text))) })
  .showHelpAfterError("Add --help to see how it is used.")
  .addHelpText(
    "after",
    examples("init film", "render film/scene.yaml", "render Fox.glb --clip Run", "help render", "help script"),
  );

const render = program
  .command("render")
  .description("render a script or a model to a video, an image or a sequence")
  .argument("<file>", "a script (.yaml, .json, .ts or .js), or an .obj, .gltf, .glb, .fbx, .stl, .ply or .bvh model")
  .option("-o, --output <path>", ".mp4, .webm, .mov, .gif, .png, .exr or DIR/%04d.png (default: FILE's name as .mp4)")
  .addOption(new Option("--frame <n>", "one frame, counted from 0").argParser(wholeNumber(0)).conflicts("frames"))
  .addOption(new Option("--at <time>", "the frame at a time: 1.5s, 1500ms, 36f, a cue").conflicts(["frame", "frames"]))
  .option("--frames <a-b>", "a range of frames, with both ends", parseFrames)
  .addOption(
    new Option("--sheet <n>", "one .png of N frames from across the clip, each with its time")
      .argParser(wholeNumber(1))
      .conflicts(["frame", "at", "farm", "stats", "each"]),
  )
  .option("--each <rows>", "one film for each row of a CSV or .xlsx file; {column} in the output takes its cell");
withCacheFlags(withSceneFlags(render))
  .addOption(threadsOption())
  .addOption(new Option("--accel <name>", "how rays find what they hit").choices(ACCELERATORS))
  .option("--no-mailboxes", "let an octree test an object again in each cell that holds it")
  .option("--ffmpeg <path>", "the ffmpeg to try first")
  .option("--resume-anyway", "keep an unfinished render's frames though the script or keyray has changed")
  .option("--farm <url>", "render on the workers that listen at this Redis URL")
  .addOption(new Option("--stats", "count rays and intersection tests, and print them").conflicts("farm"))
  .option("--json", "print the summary as JSON: output, frames, traced and seconds")
  .option("-q, --quiet", "print no progress and no summary")
  .addHelpText(
    "after",
    examples(
      "render scene.yaml -o scene.mp4",
      "render scene.yaml --draft --at 1.5s -o look.png",
      "render scene.yaml --draft --sheet 12 -o sheet.png",
      "render scene.yaml --frames 0-47 --size 1080p -o frames/%04d.png",
      "render scene.yaml --set materials.brass.roughness=0.1 -o shiny.gif",
      "render scene.yaml --each rows.csv -o 'out/{lang}-{size}.mp4'",
    ),
  )
  .action(async (file, flags) => (await import("./render.js")).renderCommand(file, flags));

program
  .command("pose")
  .description("print where every node is at a time")
  .argument("<file>", "a script or a model")
  .option("--at <time>", "seconds, or 1.5s, 1500ms, 36f, a cue (default: 0)")
  .option("--json", "print JSON, with world matrices and bounds")
  .addOption(setOption())
  .addOption(clipOption())
  .addOption(sceneOption())
  .addHelpText("after", examples("pose scene.yaml --at 36f", "pose Fox.glb --clip Run --at 0.5 --json"))
  .action(async (file, flags) => (await import("./pose.js")).poseCommand(file, flags));

program
  .command("check")
  .description("list every error in a script and the files it names, with no rendering")
  .argument("<file>", "a script or a model")
  .addOption(setOption())
  .addHelpText("after", examples("check scene.yaml"))
  .action(async (file, flags) => (await import("./check.js")).checkCommand(file, flags));

program
  .command("init")
  .description("write a starter script, or one of the gallery's films")
  .argument("[dir]", "where to put it (default: here)")
  .option("--template [name]", "the film to start from; with no name, list them")
  .addHelpText("after", examples("init film", "init --template", "init film --template lamp"))
  .action(async (dir, flags) => (await import("./init.js")).initCommand(dir, flags));

program
  .command("export")
  .description("write the scene and its motion as glTF")
  .argument("<file>", "a script or a model")
  .option("-o, --output <path>", "a .glb or .gltf (default: FILE's name as .glb)")
  .addOption(setOption())
  .addOption(clipOption())
  .addOption(sceneOption())
  .option("-q, --quiet", "print no summary")
  .addHelpText("after", examples("export scene.yaml -o scene.glb"))
  .action(async (file, flags) => (await import("./export.js")).exportCommand(file, flags));

const preview = program
  .command("preview")
  .description("serve the studio: a page that shows the script as it is saved")
  .argument("<file>", "a script or a model")
  .option("--port <n>", "the port on 127.0.0.1 (default: 5397, or any that is free)", wholeNumber(0, 65_535));
withCacheFlags(withSceneFlags(preview))
  .addOption(threadsOption())
  .addHelpText("after", examples("preview scene.yaml", "preview scene.yaml --size 640x360 --samples 32"))
  .action(async (file, flags) => (await import("./preview.js")).previewCommand(file, flags));

const bake = program
  .command("bake")
  .description("trace one frame into a shot, whose lights and materials can be changed later")
  .argument("<file>", "a script or a model")
  .option("-o, --output <path>", "the shot to write (default: FILE's name as .shot)")
  .option("--frame <n>", "the frame, counted from 0 (default: 0)", wholeNumber(0));
withSceneFlags(bake)
  .addOption(threadsOption())
  .option("-q, --quiet", "print no summary")
  .addHelpText("after", examples("bake scene.yaml --frame 12 -o scene.shot"))
  .action(async (file, flags) => (await import("./bake.js")).bakeCommand(file, flags));

program
  .command("relight")
  .description("make a picture from a shot, with the script's present lights and materials")
  .argument("<shot>", "what bake wrote")
  .argument("<file>", "the script or model that it was baked from")
  .option("-o, --output <path>", "a .png or .exr (default: SHOT's name as .png)")
  .option("--exact", "after a surface's edit, keep no bounced light from the bake")
  .addOption(denoiseOption())
  .addOption(setOption())
  .addOption(clipOption())
  .addOption(sceneOption())
  .addOption(threadsOption())
  .option("-q, --quiet", "print no summary")
  .addHelpText("after", examples("relight scene.shot scene.yaml --set nodes.sun.light.color=orange -o dusk.png"))
  .action(async (shot, file, flags) => (await import("./relight.js")).relightCommand(shot, file, flags));

program
  .command("cache")
  .description("print where the cache lies and how large it is")
  .addOption(cacheOption())
  .option("--clear", "empty it")
  .addHelpText("after", examples("cache", "cache --clear"))
  .action(async (flags) => (await import("./cache.js")).cacheCommand(flags));

program
  .command("worker")
  .description("render frames for a farm, until stopped")
  .requiredOption("--farm <url>", "redis://[user:password@]host[:port][/database], or rediss:// for TLS")
  .addOption(threadsOption())
  .addOption(cacheOption())
  .option("-q, --quiet", "print only warnings and errors")
  .addHelpText("after", examples("worker --farm redis://studio.local"))
  .action(async (flags) => (await import("./worker.js")).workerCommand(flags));

program
  .command("help")
  .description("describe a command, or with help script, the whole language of scripts")
  .argument("[topic]", "a command, or script")
  .action(async (topic?: string) => {
    if (topic === "script") return console.log((await import("../script/language-page.js")).languagePage().trimEnd());
    const command = topic === undefined ? program : program.commands.find((each) => each.name() === topic);
    if (command) command.help();
    program.error(`error: there is no help on '${topic}'. Name a command, or script.`);
  });
