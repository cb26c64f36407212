export const CHUNK_FAULT = "a compressed chunk is damaged and cannot be expanded";
export const CHECKSUM_FAULT = "a chunk is damaged: its Fletcher32 checksum does not match";
