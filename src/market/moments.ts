/** Expected returns and their row-major covariance, given in place of prices. */
export interface Moments {
  source: string;
  assets: string[];
  returns: Float64Array;
  covariance: Float64Array;
}
