/** The bundle's `performance`. Node's own loads a dozen modules on first use, and only its clock is wanted. */
export const performance = { now: (): number => process.uptime() * 1000 };
