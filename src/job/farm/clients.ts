// The part of BullMQ and ioredis that is used. The build turns this module into one file (scripts/bundle.ts).
export { type Job, Queue, WaitingError, Worker } from "bullmq";
export { Redis, type RedisOptions } from "ioredis";
