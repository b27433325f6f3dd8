let state: u64 = 1;

export function seed(high: u32, low: u32): void {
  state = ((<u64>high) << 32) | low | 1;
}

/** 32 random bits, by xorshift64*. */
function word(): u32 {
  state ^= state >> 12;
  state ^= state << 25;
  state ^= state >> 27;
  return <u32>((state * 0x2545f4914f6cdd1d) >> 32);
}

/** Uniform on 0 … count − 1. */
export function below(count: i32): i32 {
  return <i32>((<u64>word() * <u64>count) >> 32);
}

/** Uniform on the open interval (0, 1). */
export function uniform(): f64 {
  return (<f64>word() + 0.5) / 4294967296;
}
