name: The star desk
beat: stars, meteors and dark places
