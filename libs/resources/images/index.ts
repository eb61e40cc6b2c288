export { ImageSupply } from './image-supply.js';
export { ImagesModule } from './images.module.js';
export { IMAGE_CLEANUP } from './pulled-image.entity.js';
