name: The Moon desk
beat: the Moon, and measuring the sky
