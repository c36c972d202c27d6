// The closed form of flight under gravity g and linear drag k, where the acceleration is g - k v.
// At the age t, a particle that was thrown with the velocity v has gone v × coasting(k, t) + g × falling(k, t).

/** Below this product of drag and age, `falling` would lose its digits, and takes its series instead. */
const SLIGHT_DRAG = 1e-3;
const MAX_NEWTON_STEPS = 60;

/** How far a unit of speed carries a particle, with no gravity. */
export const coasting = (drag: number, age: number): number => (drag > 0 ? -Math.expm1(-drag * age) / drag : age);

/** How far a unit of gravity takes a particle from rest. */
export function falling(drag: number, age: number, coasted: number): number {
  const slowing = drag * age;
  return slowing < SLIGHT_DRAG ? age * age * (1 / 2 - slowing * (1 / 6 - slowing / 24)) : (age - coasted) / drag;
}

/**
 * The first age at which a particle is on its way down, and no higher than the floor. It is infinite if there is none.
 * The particle starts `height` above the floor, and `speed` and `gravity` count upwards.
 */
export function landingAge(height: number, speed: number, gravity: number, drag: number): number {
  if (speed >= 0 && gravity >= 0) return Infinity;
  const acceleration = gravity - drag * speed;
  const rise = Math.max(speed, 0) / -acceleration;
  let age = speed <= 0 ? 0 : drag > 0 ? -Math.log1p(-drag * rise) / drag : rise;
  const coastedToTop = coasting(drag, age);
  const top = height + speed * coastedToTop + gravity * falling(drag, age, coastedToTop);
  if (top <= 0) return age;
  // The acceleration never changes its sign, so Newton's method converges from any age at which the particle descends.
  if (acceleration < 0) age += Math.sqrt((2 * top) / -acceleration);
  for (let i = 0; i < MAX_NEWTON_STEPS; i++) {
    const coasted = coasting(drag, age);
    const descent = -(speed + acceleration * coasted);
    if (!(descent > 0)) break;
    const step = (height + speed * coasted + gravity * falling(drag, age, coasted)) / descent;
    age += step;
    if (Math.abs(step) <= 1e-9 * age) return age;
  }
  return Infinity;
}
