// The kernel is compiled twice. The instrumented build also counts its work, such as ray tests, and includes optional
// code, such as the octrees, so the default build pays for neither. Both render identical pictures.

export function instrumented(): bool {
  return INSTRUMENTED !== 0;
}
