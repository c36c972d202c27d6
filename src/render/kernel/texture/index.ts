export { newCheckerTexture, newImageTables, newImageTexture, newVideoTexture, setTextureTransform } from "./texture";
