//! The logs of a field of bytes, in tables so large that a fraction needs no reduction, branch or
//! bounds check.

/// More than any sum of three true logs.
const LOG_OF_ZERO: usize = 3 * 255;

/// Room for that and two more.
const POWERS: usize = (LOG_OF_ZERO + 2 * 255).next_power_of_two();

/// Its sum with itself or any log, less 15, is still above 127.
pub(super) const NIBBLE_LOG_OF_ZERO: u8 = 0xe0;

pub(super) struct ByteLogs {
    logs: [u16; 256],
    /// Those of the reciprocals, with 0 for 0.
    inverse_logs: [u8; 256],
    /// α^i, and zeros from [`LOG_OF_ZERO`] on.
    powers: [u8; POWERS],
    /// For shuffles in a field of nibbles: its logs, and q - 1.
    pub of_nibbles: [u8; 16],
    pub units: u8,
    /// For look-ups in vectors: the logs as bytes, with 255 for 0.
    pub of_bytes: [u8; 256],
}

impl ByteLogs {
    pub fn new(powers: &[u16]) -> Self {
        let mut tables = Self {
            logs: [LOG_OF_ZERO as u16; 256],
            inverse_logs: [0; 256],
            powers: [0; POWERS],
            of_nibbles: [NIBBLE_LOG_OF_ZERO; 16],
            of_bytes: [u8::MAX; 256],
            units: powers.len() as u8,
        };
        for (log, &power) in powers.iter().enumerate() {
            tables.logs[usize::from(power)] = log as u16;
            tables.of_bytes[usize::from(power)] = log as u8;
            tables.inverse_logs[usize::from(power)] = (powers.len() - log) as u8;
            if let Some(of_nibble) = tables.of_nibbles.get_mut(usize::from(power)) {
                *of_nibble = log as u8;
            }
        }
        for (to, &power) in tables.powers[..LOG_OF_ZERO]
            .iter_mut()
            .zip(powers.iter().cycle())
        {
            *to = power as u8;
        }
        tables
    }

    #[inline(always)]
    pub fn first_powers<const N: usize>(&self) -> &[u8; N] {
        &self.powers.as_chunks().0[0]
    }

    /// a · b / c, where c is not 0.
    #[inline(always)]
    pub fn fraction(&self, a: u8, b: u8, c: u8) -> u8 {
        let of_product =
            usize::from(self.logs[usize::from(a)]) + usize::from(self.logs[usize::from(b)]);
        self.powers[(of_product + usize::from(self.inverse_logs[usize::from(c)])) % POWERS]
    }
}
