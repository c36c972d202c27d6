export { newPattern } from "./pattern";
export { newCheckerTexture, newImageTables, newImageTexture, newVideoTexture, setTextureTransform } from "./texture";
