// The page's codes. `noise` is the range of deviations in which each is interesting, and where to start.
export const CODES = {
  mariner: { label: "Reed–Muller (32,6), as on Mariner 9", m: 5, noise: [0.3, 1.6, 0.95] },
  rm7: { label: "Reed–Muller (128,8)", m: 7, noise: [0.6, 3, 1.9] },
  ccsds: { label: "Reed–Solomon (255,223), as in CCSDS", standard: "ccsds-223-conventional", noise: [0.3, 0.5, 0.42] },
  dvb: { label: "Reed–Solomon (204,188), as in DVB", standard: "dvb", noise: [0.28, 0.48, 0.4] },
};
export const SIDE = 160;
