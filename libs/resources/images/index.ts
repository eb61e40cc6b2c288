export { ImageSupply } from './image-supply.js';
export { ImagesModule } from './images.module.js';
