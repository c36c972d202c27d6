// This file samples the images that an overlay shows. Each output pixel is the mean of the image over a box of about
// that pixel's size. The box is at least one texel wide and high, which makes an enlarged image bilinearly
// interpolated.
import { Arena, create } from "../../base/kernel/arena";
import { exists, reserveValues, Values } from "../../base/kernel/arrays";
import {
  allW,
  along,
  clamp,
  fastMax,
  fastMin,
  scaled,
  splat,
  times,
  withW,
  wOf,
  xOf,
  yOf,
  zero,
} from "../../math/kernel/vector";

/** While an output pixel spans more than this many texels, a copy of the image at half the size is read instead. */
const WIDEST_BOX: f32 = 4;

/** An image's texels are eight-bit RGBA with straight alpha. */
@unmanaged
export class OverlayImage {
  texels: Values<u32>;
  width: i32;
  height: i32;
  /**
   * This number stands for the image in the hash that tells whether a tile must be redrawn. No other image that is
   * drawn on the same canvas ever has this number.
   */
  serial: i32;
  /** This is the same image at half the size, rounded up. */
  half: OverlayImage;

  /** Returns a texel as premultiplied RGBA, with each channel from 0 to 255². */
  texelAt(x: i32, y: i32): v128 {
    const bytes = i32x4.splat(this.texels.get(y * this.width + x));
    const texel = f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(bytes)));
    return times(withW(texel, 255), allW(texel));
  }
}

export function newOverlayImage(arena: Arena, texels: Values<u32>, width: i32, height: i32, serial: i32): OverlayImage {
  const image = create<OverlayImage>(arena);
  image.texels = texels;
  image.width = width;
  image.height = height;
  image.serial = serial;
  if (width > 1 || height > 1) {
    image.half = newOverlayImage(arena, halved(arena, image), (width + 1) >> 1, (height + 1) >> 1, serial);
  }
  return image;
}

function halved(arena: Arena, image: OverlayImage): Values<u32> {
  const count = ((image.width + 1) >> 1) * ((image.height + 1) >> 1);
  const texels = reserveValues<u32>(arena, count);
  for (let y = 0, at = 0; y < image.height; y += 2) {
    for (let x = 0; x < image.width; x += 2) {
      const mean = meanOver(image, <f32>x, <f32>y, 2, 2);
      const straight = withW(scaled(mean, 1 / fastMax(wOf(mean), 1e-9)), wOf(mean));
      const levels = i32x4.trunc_sat_f32x4_s(f32x4.nearest(scaled(straight, 255)));
      const halves = i16x8.narrow_i32x4_u(levels, levels);
      texels.set(at++, i32x4.extract_lane(i8x16.narrow_i16x8_u(halves, halves), 0));
    }
  }
  return texels;
}

/** Returns the mean of the texels in a box, premultiplied, from 0 to 1. The image's edge texels repeat outwards. */
function meanOver(image: OverlayImage, left: f32, top: f32, width: f32, height: f32): v128 {
  const x0 = clamp(left, -width, <f32>image.width);
  const y0 = clamp(top, -height, <f32>image.height);
  const firstColumn = <i32>Mathf.floor(x0);
  let sum = zero();
  for (let y = <i32>Mathf.floor(y0); <f32>y < y0 + height; y++) {
    const rowShare = fastMin(<f32>(y + 1), y0 + height) - fastMax(<f32>y, y0);
    const row = min(max(y, 0), image.height - 1);
    for (let x = firstColumn; <f32>x < x0 + width; x++) {
      const share = fastMin(<f32>(x + 1), x0 + width) - fastMax(<f32>x, x0);
      sum = along(sum, image.texelAt(min(max(x, 0), image.width - 1), row), share * rowShare);
    }
  }
  return f32x4.div(sum, splat(255 * 255 * width * height));
}

/** A placement says where an image lies on a tile at one instant. */
@unmanaged
export class ImagePlacement {
  /**
   * Each pixel of the tile averages a box of the image. `origin` is the top left corner of the box for the tile's top
   * left pixel. `across` and `down` are how far the box moves for one pixel rightwards and downwards. All are in
   * texels.
   */
  origin: v128;
  across: v128;
  down: v128;
  boxWidth: f32;
  boxHeight: f32;
  image: OverlayImage;

  /** The image's top left corner is at `corner`, and its sides run along `u` and `v`, all in the tile's pixels. */
  place(whole: OverlayImage, corner: v128, u: v128, v: v128): void {
    const area = xOf(u) * yOf(v) - yOf(u) * xOf(v);
    const size = scaled(f32x4(<f32>whole.width, <f32>whole.height, 0, 0), Mathf.abs(area) > 1e-12 ? 1 / area : 0);
    let across = times(f32x4(yOf(v), -yOf(u), 0, 0), size);
    let down = times(f32x4(-xOf(v), xOf(u), 0, 0), size);
    let box = f32x4.sqrt(f32x4.add(times(across, across), times(down, down)));
    let image = whole;
    // `box` is one pixel's width and height in texels. The smaller of the two decides how often the image is halved, so
    // that an image squeezed along one axis stays sharp along the other. The smaller is taken to be at least an eighth
    // of the larger.
    const narrowest = fastMax(fastMin(xOf(box), yOf(box)), fastMax(xOf(box), yOf(box)) / 8);
    for (let width = narrowest; width > WIDEST_BOX && exists(image.half); width *= 0.5) {
      image = image.half;
      across = scaled(across, 0.5);
      down = scaled(down, 0.5);
      box = scaled(box, 0.5);
    }
    this.image = image;
    this.across = across;
    this.down = down;
    this.boxWidth = clamp(xOf(box), 1, 8 * WIDEST_BOX);
    this.boxHeight = clamp(yOf(box), 1, 8 * WIDEST_BOX);
    const center = along(scaled(across, 0.5 - xOf(corner)), down, 0.5 - yOf(corner));
    this.origin = along(center, f32x4(this.boxWidth, this.boxHeight, 0, 0), -0.5);
  }

  colorAt(x: i32, y: i32): v128 {
    const at = along(along(this.origin, this.across, <f32>x), this.down, <f32>y);
    return meanOver(this.image, xOf(at), yOf(at), this.boxWidth, this.boxHeight);
  }
}
