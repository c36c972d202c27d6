// Small SVG files that each use one feature of SVG 2 or of CSS colour.
import sharp from "sharp";

/** The grey page fixes what part of the picture a drawing fills. Its size is the one that Chromium shows it at. */
export const page = (body: string, root = 'width="256" height="256" viewBox="0 0 100 100"'): string =>
  `<svg xmlns="http://www.w3.org/2000/svg" ${root}><path d="M-999-999H999V999H-999z" style="fill:#ddd!important"/>${body}</svg>`;

const box = (more = ""): string => `<rect x="20" y="30" width="60" height="40" ${more}/>`;
const styled = (style: string): string => box(`fill="teal" style="${style}"`);
const sheet = (css: string): string => `<style>${css}</style><g class="g">${box('id="i" class="a b"')}</g>`;
const pen = (more: string): string =>
  `<path d="M15 80L40 20L60 70L85 30" fill="none" stroke="navy" stroke-width="8" ${more}/>`;
const text = (more: string, words = "Wavy fig"): string =>
  `<text x="8" y="55" font-family="Inter" font-size="20" ${more}>${words}</text>`;
const STOPS = '<stop stop-color="gold"/><stop offset="1" stop-color="oklch(50% 0.2 280)"/>';
const graded = (kind: string, more: string): string =>
  `<${kind}Gradient id="g" ${more}>${STOPS}</${kind}Gradient>${box('fill="url(#g)"')}`;
const filtered = (steps: string): string =>
  `<filter id="f" x="-30%" y="-50%" width="160%" height="200%">${steps}</filter>${box('fill="tomato" filter="url(#f)"')}`;
const masked = (more: string, shapes: string): string =>
  `<mask id="m" ${more}>${shapes}</mask>${box('fill="blue" mask="url(#m)"')}`;
const clipped = (more: string, shapes: string): string =>
  `<clipPath id="c" ${more}>${shapes}</clipPath>${box('clip-path="url(#c)"')}`;
const marked = (more: string, fill: string): string =>
  `<marker id="k" markerWidth="4" markerHeight="4" refX="1" refY="2" ${more}><path d="M0 0L4 2L0 4z" fill="${fill}"/></marker>` +
  '<path d="M25 70L50 40L75 60" fill="none" stroke="crimson" stroke-width="5" style="marker:url(#k)"/>';
const DISC = '<circle cx="50" cy="50" r="25" fill="white"/>';
const TILE = '<symbol id="s" viewBox="0 0 10 10"><circle cx="5" cy="5" r="6" fill="var(--c, currentColor)"/></symbol>';

const COLORS =
  `#f50|#f508|#ff550080|RebeccaPurple|transparent|rgb(255 85 0 / 50%)|rgb(100% 30% 0%)|rgba(9,99,199,.5)|rgb(none 99 9)
hsl(200deg 80% 40%)|hsla(0.3turn,80%,40%,.7)|hwb(200 10% 20%)|lab(50 40 -60)|lch(60% 50 120)|oklab(0.6 0.1 -0.1)|oklch(70% 0.15 40)
oklch(70% 0.4 140)|color(srgb 1 .3 0)|color(srgb-linear .5 .1 0)|color(display-p3 1 .3333 0)|color(a98-rgb .2 .6 .4)
color(prophoto-rgb .4 .3 .6)|color(rec2020 .4 .6 .3)|color(xyz .2 .15 .5)|color(xyz-d50 .2 .3 .1)|light-dark(rgb(218, 132, 52), #123)
color-mix(in srgb, red 30%, blue)|color-mix(in oklch longer hue, red, blue)|color-mix(in oklab, currentColor, transparent)
rgb(from teal b r g)|oklch(from tomato calc(l - 0.2) c h)|rgb(calc(99 + 99) 0 0)|currentColor|CanvasText|LinkText|var(--none, orange)
var(--none)|device-cmyk(0 1 1 0)|url(#none) green|inherit|initial|unset|nonsense`.split(/[|\n]/);

const STYLES = `transform:rotate(30deg);transform-origin:50px 50px|transform:rotate(.1turn);transform-origin:center
transform:scale(.5,1.5);transform-box:fill-box;transform-origin:bottom right|transform:translate(10%,-1em) skewX(10deg)
transform:translateX(50%);transform-box:fill-box|transform:translate3d(9px,9px,0) scaleY(.5)|transform:matrix(1,.2,0,1,0,0)
transform:rotateY(60deg)|transform:perspective(99px) rotateY(40deg)|transform:translate(10,10)|transform:translate(calc(20% - 5px))
translate:5px 9px;rotate:15deg;scale:.8|transform:rotate(9deg);transform-box:stroke-box|x:5px;width:calc(50% + 1em);rx:12px
opacity:40%|fill-opacity:.3|display:none|visibility:hidden|stroke:red;stroke-width:.5rem;paint-order:stroke|stroke:red;stroke-width:2vw
stroke:red;stroke-width:9;opacity:.5|color-scheme:dark;fill:light-dark(red,blue)|--a:var(--b);--b:purple;fill:var(--a)
--h:120;fill:hsl(var(--h) 50% 50%)|FILL:RED|fill:red!important;fill:blue|fill:/* a; b */red|clip-path:circle(30%)|clip-path:inset(9px)
mask-image:linear-gradient(black,transparent)|mix-blend-mode:difference|filter:blur(3px)|filter:grayscale(1)
filter:hue-rotate(90deg) brightness(150%)|filter:drop-shadow(light-dark(rgb(0 0 0 / 60%),red) 4px 5px 2px)
offset-path:path('M0 0L30 30');offset-distance:50%|outline:3px solid red|all:initial`.split(/[|\n]/);

const SHEETS = `:root{--c:tomato}.a{fill:var(--c)}|#i{fill:red}.a.b{fill:blue}rect{fill:green}|.b{fill:red}.a{fill:blue}
.a{fill:red!important}#i{fill:blue}|g>rect:first-child{fill:red}|rect:not(.c):nth-of-type(1){fill:red}|[class~=b]{fill:red}
:is(#i,.z){fill:red}.a{fill:blue}|:where(#i){fill:red}rect{fill:blue}|g:has(.a){fill:red}|.a:hover{fill:red}|.g{fill:red;.a{fill:blue}}
.a{fill:red}@media (prefers-color-scheme:dark){.a{fill:blue}}|@media screen{.a{fill:red}}|@media (min-width:9px){.a{fill:red}}
@supports (color:light-dark(red,red)){.a{fill:red}}|.a{fill:red}@layer x{#i{fill:blue}}|@layer x,y;@layer y{.a{fill:red}}@layer x{.a{fill:blue}}
@keyframes k{from,to{fill:red}}.a{animation:k 9s infinite}|@property --c{syntax:'*';inherits:true;initial-value:red}.a{fill:var(--c)}
<![CDATA[.a{fill:red}]]>|.g{color:red}.a{fill:currentColor}`.split(/[|\n]/);

async function pictures(): Promise<Record<string, string>> {
  const raw = { width: 64, height: 32, channels: 3 } as const;
  const pixels = new Uint8Array(64 * 32 * 3).map((_, i) => [4 * ((i / 3) % 64), i / 24, 90][i % 3]);
  const image = (type: string, bytes: Buffer): string =>
    `<image x="10" y="10" width="80" height="80" href="data:image/${type};base64,${bytes.toString("base64")}"/>`;
  const drawings: Record<string, string> = {};
  for (const type of ["png", "jpeg", "webp", "gif"] as const) {
    drawings[`a picture in ${type}`] = image(type, await sharp(pixels, { raw }).toFormat(type).toBuffer());
  }
  const png = drawings["a picture in png"];
  return {
    ...drawings,
    "a turned photo": image("jpeg", await sharp(pixels, { raw }).withMetadata({ orientation: 6 }).jpeg().toBuffer()),
    "a picture in SVG": image("svg+xml", Buffer.from(page(styled("fill:lab(50 40 -60)")))),
    "a sliced picture": png.replace("<image", '<image preserveAspectRatio="xMinYMid slice"'),
    "a picture of its own size": png.replace(' width="80" height="80"', ""),
    "a picture with only a width": png.replace(' height="80"', ""),
    "a picture as a pattern": `<pattern id="p" patternContentUnits="objectBoundingBox" width="1" height="1"><use href="#i" transform="scale(.01)"/></pattern><defs>${png.replace("<image", '<image id="i"')}</defs>${box('fill="url(#p)"')}`,
  };
}

const BODIES: Record<string, string> = {
  "basic shapes":
    '<circle cx="25%" cy="25" r="15"/><ellipse cx="70" cy="25" rx="20" ry="9"/><polygon points="9,90 30,55 50,90"/><rect x="60" y="55" width="30" height="30" ry="9"/>',
  "an ellipse with one radius": '<ellipse cx="50" cy="50" rx="30"/>',
  "arcs and smooth curves": '<path d="M10 50a20 30 20 1140 0q20-40 30 0t10 30s-40 20-60 0z" fill-rule="evenodd"/>',
  "path data in CSS": `<path style="d:path('M10 10H90L50 90z')"/>`,
  "joins and caps": pen('stroke-linejoin="round" stroke-linecap="square"'),
  "a join of arcs": pen('stroke-linejoin="arcs"'),
  dashes: pen('stroke-dasharray="10%, 4" stroke-dashoffset="-3"'),
  pathLength: pen('pathLength="10" stroke-dasharray="3 1"'),
  "a non-scaling stroke": `<g transform="scale(5)"><circle cx="10" cy="10" r="6" fill="none" stroke="red" stroke-width="4" vector-effect="non-scaling-stroke"/></g>`,
  "a stretched non-scaling stroke": `<circle transform="translate(50 50) scale(20 10)" r="2" fill="gold" stroke="red" stroke-width="6" vector-effect="non-scaling-stroke"/>`,
  "transform-origin as an attribute": box('transform="rotate(40)" transform-origin="50 50"'),
  "a transform with units in an attribute": box('transform="rotate(20deg)"'),
  "a transform with pixels in an attribute": box('transform="translate(9px, 9px)"'),
  "a group's own box": `<g style="transform:rotate(45deg);transform-box:fill-box;transform-origin:center">${box()}<circle cx="20" cy="30" r="9"/></g>`,
  "a faded group": `<g opacity=".5">${box('fill="red"')}<circle cx="60" cy="60" r="25" fill="blue"/></g>`,
  markers: marked('orient="auto"', "blue"),
  "auto-start-reverse and context-stroke": marked('orient="auto-start-reverse"', "context-stroke"),
  "a marker at an angle": marked('orient="0.25turn"', "blue"),
  "markers under the stroke": `<g paint-order="markers">${marked("", "blue")}</g>`,
  "context-fill in a use": `<defs>${box('id="r" fill="context-stroke" stroke="context-fill"')}</defs><use href="#r" fill="red" stroke="blue" stroke-width="8"/>`,
  "symbols with variables": `${TILE}<use href="#s" width="40" height="40" style="--c:red"/><use href="#s" x="45" y="40" width="50" height="40" color="green"/>`,
  "a nested viewport":
    '<svg x="10" y="20" width="70" height="50" viewBox="0 0 9 9" preserveAspectRatio="xMaxYMin slice" opacity=".6"><circle cx="50%" cy="50%" r="5"/></svg>',
  "a switch": `<switch>${box('systemLanguage="xx" fill="red"')}${box('requiredFeatures="x" fill="green"')}${box()}</switch>`,
  "a link": `<a href="#x" fill="red">${box()}</a>`,
  "a clip path": clipped("", DISC),
  "a clip path by the box": clipped('clipPathUnits="objectBoundingBox"', '<circle cx=".5" cy=".5" r=".5"/>'),
  "a clip path in a clip path": `<clipPath id="d"><rect width="50" height="99"/></clipPath>${clipped("", DISC.replace("/>", ' clip-path="url(#d)"/>'))}`,
  "a moved clip path in a clip path": `<clipPath id="d"><rect width="50" height="99"/></clipPath>${clipped('transform="translate(-9)"', DISC.replace("/>", ' transform="translate(20)" clip-path="url(#d)"/>'))}`,
  "a use in a clip path": `<defs><circle id="o" r="22"/></defs>${clipped("", '<use href="#o" x="40" y="50"/>')}`,
  "a text as a clip path": clipped("", text('font-weight="900"')),
  "a mask": masked("", `${DISC}<circle cx="50" cy="50" r="9"/>`),
  "a grey mask": masked("", DISC.replace("white", "#888")),
  "a mask by alpha": masked('style="mask-type:alpha"', DISC.replace("white", "#0008")),
  "a mask's region": masked('maskUnits="userSpaceOnUse" x="0" y="0" width="50" height="60"', DISC),
  "a mask on a level line":
    '<mask id="m"><rect width="99" height="99" fill="white"/></mask><path d="M0 50H99" stroke="red" stroke-width="20" mask="url(#m)"/>',
  "a mask that fades": `<linearGradient id="g"><stop stop-color="white"/><stop offset=".8"/></linearGradient>${masked("", box('fill="url(#g)"'))}`,
  "a linear gradient": graded("linear", 'gradientTransform="rotate(30)"'),
  "a reflected gradient": graded("linear", 'gradientUnits="userSpaceOnUse" x2="20%" spreadMethod="reflect"'),
  "a gradient in linear light": graded("linear", 'color-interpolation="linearRGB"'),
  "a gradient that fades": graded("linear", "").replace("gold", "rgb(255 0 0 / 0)"),
  "a gradient in sRGB": graded("linear", "").replace(/oklch.*?\)/, "blue"),
  "a gradient in sRGB that fades": graded("linear", "").replace(/oklch.*?\)"/, 'blue" stop-opacity="0"'),
  "a gradient in Display P3": graded("linear", "").replace(
    /oklch.*?\)"/,
    'color(display-p3 0 .3 1)" stop-opacity=".2"',
  ),
  "a radial gradient": graded("radial", 'fx=".3"'),
  "a focal radius": graded("radial", 'fr=".3"'),
  "a gradient from a template": `<linearGradient id="t">${STOPS}</linearGradient><radialGradient id="g" href="#t"/>${pen('style="stroke:url(#g)"')}`,
  "a pattern": `<pattern id="p" width="20" height="20" patternUnits="userSpaceOnUse" patternTransform="rotate(30)"><rect width="10" height="20" fill="red"/></pattern>${box('fill="url(#p)"')}`,
  "a blur far off the page": `${graded("linear", "")}<g opacity=".5" style="filter:blur(1px)">${box('transform="translate(900)"')}</g>`,
  feGaussianBlur: filtered('<feGaussianBlur stdDeviation="4"/>'),
  feDropShadow: filtered('<feDropShadow dx="5" dy="5" flood-color="hwb(240 0% 0% / .6)"/>'),
  "a shadow in steps": filtered(
    '<feFlood flood-opacity="0" result="b"/><feColorMatrix in="SourceAlpha" values="0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 127 0" result="h"/><feOffset dy="6"/><feGaussianBlur stdDeviation="3"/><feComposite in2="h" operator="out"/><feBlend in2="b"/><feBlend in="SourceGraphic"/>',
  ),
  feColorMatrix: filtered('<feColorMatrix type="hueRotate" values="120"/>'),
  feComponentTransfer: filtered('<feComponentTransfer><feFuncR type="linear" slope=".3"/></feComponentTransfer>'),
  feMorphology: filtered('<feMorphology operator="erode" radius="5"/>'),
  feMerge: filtered(
    '<feOffset in="SourceAlpha" dx="9" dy="9"/><feMerge><feMergeNode/><feMergeNode in="SourceGraphic"/></feMerge>',
  ),
  feTurbulence: filtered('<feTurbulence baseFrequency=".04"/>'),
  feDisplacementMap: filtered(
    '<feTurbulence baseFrequency=".04"/><feDisplacementMap in="SourceGraphic" scale="14" xChannelSelector="R"/>',
  ),
  feConvolveMatrix: filtered('<feConvolveMatrix kernelMatrix="1 0 0 0 0 0 0 0 1"/>'),
  feDiffuseLighting: filtered('<feDiffuseLighting><fePointLight x="40" y="40" z="20"/></feDiffuseLighting>'),
  feSpecularLighting: filtered(
    '<feSpecularLighting specularExponent="5"><feDistantLight elevation="40"/></feSpecularLighting>',
  ),
  feTile: filtered('<feOffset x="10" y="20" width="25" height="25"/><feTile/>'),
  feImage: `<defs><circle id="o" cx="30" cy="30" r="20"/></defs>${filtered('<feImage href="#o"/>')}`,
  text: text(""),
  "bold text": text('font-weight="bold"'),
  "italic text": text('font-style="italic"'),
  "the font shorthand": text('style="font:600 1.5em/2 Inter"'),
  "text in another font": text('style="font-family:Georgia,serif"'),
  "text in no font": text("", "漢字 ab"),
  "anchored text": text('dx="20" text-anchor="middle" dominant-baseline="central"', "fig"),
  spans: text(
    "",
    'a<tspan fill="red" dy="-9" font-weight="800">b</tspan> c<tspan x="9" dy="1.2em" baseline-shift="sub">d</tspan>',
  ),
  "spaced text": text('letter-spacing=".1em" style="white-space:pre;text-transform:uppercase"', "a   b"),
  "underlined text": text('text-decoration="underline"'),
  "turned letters": text('rotate="20" textLength="60" lengthAdjust="spacingAndGlyphs"'),
  "text on a path": `<defs><path id="p" d="M9 80Q50 0 95 80"/></defs>${text("", '<textPath href="#p">Wavy fig</textPath>')}`,
  "upright text": text('writing-mode="vertical-rl" dx="30" dy="-45"'),
  "text from right to left": text('direction="rtl" dx="80"'),
  "small capitals": text('font-variant="small-caps"'),
  "text with a shadow": text('style="text-shadow:3px 3px red"'),
  foreignObject:
    '<foreignObject width="90" height="90"><div xmlns="http://www.w3.org/1999/xhtml" style="background:red">Hi</div></foreignObject>',
  "an animation": '<rect width="50" height="50"><set attributeName="fill" to="red"/></rect>',
};

const ROOTS = [
  'width="200" height="100" viewBox="0 0 100 100" preserveAspectRatio="none"',
  'width="200" height="100" viewBox="0 0 100 100" preserveAspectRatio="xMaxYMid"',
  'width="100" height="50" viewBox="0 0 100 100" preserveAspectRatio="xMidYMin slice"',
  'width="3cm" viewBox="-10 10 100 80"',
  'width="120" height="90"',
  'width="100%" height="100%" viewBox="0,0,100,100"',
  'viewBox="0 0 100 100" opacity=".5" fill="red"',
  'viewBox="0 0 100 100" style="color-scheme:light dark;background:transparent"',
  'viewBox="0 0 100 100" transform="scale(-1 1) rotate(9)"',
];

export async function svgDrawings(): Promise<[name: string, svg: string][]> {
  const bodies = [
    ...COLORS.map((color) => [`fill:${color}`, `<g color="green" fill="pink">${styled(`fill:${color}`)}</g>`]),
    ...STYLES.map((style) => [style, styled(style)]),
    ...SHEETS.map((css) => [css, sheet(css)]),
    ...Object.entries({ ...BODIES, ...(await pictures()) }),
  ];
  return [
    ...bodies.map(([name, body]): [string, string] => [name, page(body)]),
    ...ROOTS.map((root): [string, string] => [root, page(box(), root)]),
  ];
}
