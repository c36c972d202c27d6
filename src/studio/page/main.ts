import { connect } from "./connection.js";
import { startFreeCamera } from "./free-camera.js";
import { listenToKeyboard } from "./keyboard.js";
import { startPlaying } from "./playing.js";
import { startRefining } from "./refining.js";
import { showHeader } from "./views/header.js";
import { showInspector } from "./views/inspector.js";
import { showOverlay } from "./views/overlay.js";
import { showPicture } from "./views/picture.js";
import { showProblems } from "./views/problems.js";
import { showSubjectList, showTabs } from "./views/subject-list.js";
import { showTimeline } from "./views/timeline.js";
import { showTree } from "./views/tree.js";

// Watchers react in this order, so that requests are under way while the page is redrawn.
startPlaying();
startRefining();
connect();
showHeader();
showPicture();
showOverlay();
startFreeCamera();
showProblems();
showTimeline();
showTree();
showTabs();
showInspector();
showSubjectList();
listenToKeyboard();
