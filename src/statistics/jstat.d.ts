// The two functions that are used of jStat, which comes without types.
declare module 'jstat' {
  const jStat: {
    normal: { cdf(x: number, mean: number, deviation: number): number };
    studentt: { inv(chance: number, freedom: number): number };
  };
  export default jStat;
}
